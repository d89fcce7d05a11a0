import type { Command } from 'commander';
import { titleOf } from '../../../shared/calibrations';
import { describeProblem } from '../../../shared/export';
import { defineCommand, type Output } from '../command';
import { table } from '../text';

async function verify([path]: string[]): Promise<Output> {
  const { verifyBundle } = await import('../../workflows/bundle/open');
  const { marksOf } = await import('../../project/bundle/manifest');
  const report = await verifyBundle(path);
  const { verdict, robot, createdAt, appVersion, files, results, problems } = report;
  const lines = [
    problems.length
      ? `${path} is not as it was exported:`
      : `${path} is intact: all ${files} files match the manifest.`,
    ...problems.map((problem) => `  ${describeProblem(problem)}`),
    '',
    `${robot}, exported ${createdAt} by Boresight ${appVersion}`,
    ...table(results.map((each) => [titleOf(each.calibration), each.id, marksOf(each).join(', ')])),
  ];
  return { json: report, lines, verdict };
}

export function defineVerify(program: Command): void {
  defineCommand(program, {
    usage: 'verify <bundle.zip>',
    description:
      'Check that no file of a bundle was changed, lost or added. It also takes the folder that a bundle was unpacked into.',
    examples: ['verify bundle.zip'],
    run: verify,
  });
}
