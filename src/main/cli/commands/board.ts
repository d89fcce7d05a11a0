import { Option, type Command } from 'commander';
import { InputError } from '../../../shared/errors';
import { PAPER_NAMES } from '../../../shared/paper';
import { DEFAULT_TARGET, describeTarget } from '../../../shared/target';
import { defineCommand, type Output } from '../command';
import { targetOf, targetOptions, type TargetFlags } from '../target';

interface Flags extends TargetFlags {
  out: string;
  paper?: string;
}

async function board(_: string[], flags: Flags): Promise<Output> {
  const target = targetOf(flags) ?? DEFAULT_TARGET;
  const wanted = PAPER_NAMES.find((name) => name.toLowerCase() === flags.paper?.toLowerCase());
  if (flags.paper !== undefined && !wanted) throw new InputError(`--paper must be one of ${PAPER_NAMES.join(', ')}.`);
  const { pdf, paper } = await (await import('../../formats/board-pdf')).printTarget(target, wanted);
  await (await import('../../project/files')).writeAtomically(flags.out, pdf);
  const lines = [
    `Wrote ${flags.out}: ${describeTarget(target)}.`,
    `Print it on ${paper} at 100 %, and measure the bar.`,
  ];
  return { json: { target, paper, written: [flags.out] }, lines };
}

export function defineBoard(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'board',
    description:
      'Write a chessboard, a ChArUco board or a marker as a PDF at true scale. The default is a chessboard of 9 x 6 inner corners and 25 mm squares.',
    options: [
      ...targetOptions(),
      new Option('--paper <size>', `${PAPER_NAMES.join(', ')} (default: the smallest A size that holds it)`),
      new Option('--out <file>', 'the PDF to write').makeOptionMandatory(),
    ],
    settings: {},
    examples: ['board --out board.pdf', 'board --board 10x7 --square 0.035 --marker 0.025 --out charuco.pdf'],
    run: board,
  });
}
