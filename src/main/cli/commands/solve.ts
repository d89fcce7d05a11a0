import { Option, type Command } from 'commander';
import { titleOf } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import type { Repetition } from '../../../shared/repeat';
import type { Project } from '../../project/project';
import { changeLines } from '../change-text';
import { defineCommand, repeatable, type CommonFlags, type Output } from '../command';
import { openProject, usingProject } from '../in-project';

interface Flags extends CommonFlags {
  result?: string[];
  all?: boolean;
  keep?: boolean;
}

function idsIn(project: Project, { result: named, all }: Flags): string[] {
  const states = Object.values(project.state().calibrations);
  const stored = states.flatMap(({ results, current }) =>
    all ? results.filter(({ verdict }) => verdict !== 'failed') : (current ?? []),
  );
  const ids = named?.map((id) => project.result(id).id) ?? stored.map(({ id }) => id);
  if (ids.length === 0)
    throw new InputError(`${project.folder} has no ${all ? '' : 'accepted '}result to solve again.`);
  return ids;
}

function linesOf({ calibration, id, status, message, notes, changes, keptAs }: Repetition): string[] {
  return [
    `  ${titleOf(calibration)} ${id}: ${status}. ${[message, ...notes].join(' ')}`,
    ...changeLines(changes, ['stored', 'now']).map((line) => `  ${line}`),
    ...(keptAs ? [`  Stored as ${keptAs}, not accepted.`] : []),
  ];
}

async function solve(paths: string[], flags: Flags): Promise<Output> {
  const { repeatResult } = await import('../../workflows/repeat');
  const folders = await (await import('../../workflows/fleet/read')).projectsAt(paths);
  // A mistyped name is refused before hours go into the others.
  for (const folder of folders) idsIn(await openProject(folder, { readOnly: true }), flags);
  const projects: { project: string; robot: string; results: Repetition[]; warnings: string[] }[] = [];
  for (const folder of folders) {
    await usingProject(await openProject(folder, { readOnly: !flags.keep }), flags, async (project, options) => {
      const results: Repetition[] = [];
      for (const id of idsIn(project, flags))
        results.push(await repeatResult(project, id, { ...options, settings: flags.set, keep: flags.keep }));
      const { robotName: robot, warnings } = project.state();
      projects.push({ project: project.folder, robot, results, warnings });
    });
  }
  const verdicts = projects.flatMap(({ results, warnings }) => [
    ...results.map(({ verdict }) => verdict),
    ...warnings.map(() => 'weak'),
  ]);
  const verdict = (['failed', 'weak'] as const).find((each) => verdicts.includes(each)) ?? 'good';
  const lines = projects.flatMap(({ project, robot, results, warnings }) => [
    `${robot} (${project})`,
    ...results.flatMap(linesOf),
    ...warnings,
  ]);
  return { json: { verdict, projects }, lines, verdict };
}

export function defineSolve(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'solve <projects...>',
    description:
      "Solve each project's accepted results again from their captures, and say whether the numbers repeat. The exit status is 1 if one differs by over 3 sigma or its capture is lost or changed.",
    options: [
      repeatable('--result <id>', 'solve this result in place of the accepted ones; repeatable'),
      new Option('--all', 'solve every stored result that did not fail').conflicts('result'),
      new Option('--keep', 'store each new result that differs, without accepting it'),
    ],
    examples: ['solve robot.boresight', 'solve robot.boresight --result 0002-align --set maxRangeM=20 --keep'],
    run: solve,
  });
}
