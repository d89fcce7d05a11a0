import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { titleOf } from '../../../shared/calibrations';
import type { Fleet } from '../../../shared/fleet';
import { quantity } from '../../../shared/kinematic-review';
import { defineCommand, type CommonFlags, type Output } from '../command';
import { table } from '../text';

interface Flags extends CommonFlags {
  csv?: string;
}

const COLUMNS = 6;

/** A block for each transform, and for each six parameters, so that any number of robots fits a terminal. */
function numberLines({ robots, rows }: Fleet): string[] {
  const blocks: Fleet['rows'][] = [];
  for (const row of rows) {
    const last = blocks.at(-1);
    if (last && last.length < COLUMNS && last[0].calibration === row.calibration && last[0].group === row.group)
      last.push(row);
    else blocks.push([row]);
  }
  return blocks.flatMap((block) => {
    const cellsOf = (robot: number): string[] =>
      block.map(({ cells: { [robot]: cell }, unit }) =>
        cell ? `${quantity(cell.value, unit)}${cell.standsOut ? ' *' : cell.sigma === null ? ' ?' : ''}` : '',
      );
    return [
      '',
      [titleOf(block[0].calibration), block[0].group].filter(Boolean).join(': '),
      ...table([
        ['', ...block.map(({ name }) => name)],
        ...robots.flatMap(({ name }, robot) => (cellsOf(robot).some(Boolean) ? [[name, ...cellsOf(robot)]] : [])),
        ['median', ...block.map(({ median, unit }) => quantity(median, unit))],
      ]),
    ];
  });
}

async function fleet(paths: string[], { csv }: Flags): Promise<Output> {
  const found = await (await import('../../workflows/fleet/read')).readFleet({ paths });
  const { marksOf } = await import('../../project/bundle/manifest');
  const { writeAtomically } = await import('../../project/files');
  const written = csv === undefined ? [] : [resolve(csv)];
  for (const path of written) await writeAtomically(path, (await import('../../workflows/fleet/csv')).fleetCsv(found));
  const odd = found.robots.filter(({ standsOut }) => standsOut);
  const states = found.robots.map(({ name, results }) => [
    name,
    Object.entries(results)
      .map(([calibration, each]) => `${titleOf(calibration)} ${marksOf(each).join(', ')}`)
      .join('; ') || 'nothing accepted',
  ]);
  const lines = [
    `Robots: ${found.robots.length}`,
    ...table(states),
    ...numberLines(found),
    '',
    ...odd.flatMap(({ name, reasons }) => [`* ${name} stands out:`, ...reasons.map((reason) => `    ${reason}`)]),
    ...(found.judged && odd.length === 0 ? ['No robot stands out.'] : []),
    ...found.notes,
    ...written.map((path) => `Wrote ${path}`),
  ];
  const verdict = odd.length ? 'weak' : 'good';
  return { json: { verdict, standsOut: odd.map(({ name }) => name), ...found, written }, lines, verdict };
}

export function defineFleet(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'fleet <projects...>',
    description:
      "Set the robots' accepted results side by side, and mark the robot that stands out. It takes projects, folders of projects, and bundles. A robot that stands out makes the verdict weak.",
    options: [new Option('--csv <file>', 'also write a table with a row for each robot')],
    examples: ['fleet robots/ --csv fleet.csv'],
    run: fleet,
  });
}
