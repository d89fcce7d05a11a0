import { parse } from 'node:path';
import { Option, type Command } from 'commander';
import { CALIBRATION_NAMES, CALIBRATIONS } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import type { ComparisonReport } from '../../../shared/export';
import type { ProjectState } from '../../../shared/project';
import type { Project } from '../../project/project';
import { defineCommand, type CommonFlags, type Output } from '../command';
import { importBundleInto, type ImportFlags } from '../import-bundle';
import { openProject, usingProject } from '../in-project';
import { difference, resultLines, table } from '../text';

function status(state: ProjectState): Output {
  const captures = state.captures.map(({ id, sourceLabel, durationS, sizeBytes }) => [
    id,
    sourceLabel,
    `${durationS.toFixed(1)} s`,
    `${(sizeBytes / 1e6).toFixed(1)} MB`,
  ]);
  const calibrations = CALIBRATION_NAMES.flatMap((name) => {
    const { results, current, stale } = state.calibrations[name];
    const rows = results.map(({ id, verdict, createdAt }) => [
      id,
      verdict,
      createdAt,
      id === current?.id ? 'accepted' : '',
    ]);
    return [
      '',
      `${CALIBRATIONS[name].title}: ${stale ? `stale. ${stale}` : (current?.verdict ?? 'nothing accepted')}`,
      ...table(rows),
    ];
  });
  const heading = `${state.robotName} (${state.folder})`;
  return {
    json: state,
    lines: [heading, ...calibrations, '', `Captures: ${captures.length}`, ...table(captures), ...state.warnings],
  };
}

function comparison(report: ComparisonReport): Output {
  const rows = report.comparisons.map((row) => [
    row.file,
    row.entry,
    row.timestamp?.slice(0, 10) ?? '',
    row.difference ? `${difference(row.difference)} from the accepted result` : 'no accepted result to compare with',
  ]);
  return {
    json: report,
    lines: [...(rows.length ? table(rows) : ['No transform has been imported.']), ...report.notes],
  };
}

/** A command that makes one change and prints the project as it then is. */
const changing =
  (change: (project: Project, operand: string) => Promise<void>) =>
  async ([folder, operand]: string[], flags: CommonFlags): Promise<Output> =>
    usingProject(await openProject(folder), flags, async (project) => {
      await change(project, operand);
      return status(project.state());
    });

function undo(project: Project, word: string): Promise<void> {
  const name = CALIBRATION_NAMES.find((each) => each === word);
  if (!name) throw new InputError(`There is no calibration "${word}". There are ${CALIBRATION_NAMES.join(', ')}.`);
  return project.undo(name);
}

function defineHistory(parent: Command): void {
  defineCommand(parent, {
    usage: 'accept <project> <result>',
    description: 'Make a stored result the current one. Naming an earlier one rolls back.',
    examples: ['project accept robot.boresight 0002-align'],
    run: changing((project, id) => project.accept(id)),
  });
  defineCommand(parent, {
    usage: 'undo <project> <calibration>',
    description: `Take back the last acceptance of a calibration: ${CALIBRATION_NAMES.join(' or ')}.`,
    examples: ['project undo robot.boresight align'],
    run: changing(undo),
  });
  defineCommand(parent, {
    usage: 'discard <project> <id>',
    description: 'Delete a result that is not accepted, or a capture that no accepted result was solved from.',
    examples: ['project discard robot.boresight 0002-align'],
    run: changing((project, id) =>
      project.state().captures.some((each) => each.id === id) ? project.removeCapture(id) : project.discard(id),
    ),
  });
}

function defineImports(parent: Command): void {
  defineCommand<ImportFlags>(parent, {
    usage: 'import <project> <files...>',
    description:
      "Import a bundle, or a Stretch's own calibration files. A bundle's results are stored and accepted, in a new project if there is none. The robot's files, or those in a fleet folder, are kept and compared with the accepted results.",
    options: [new Option('--allow-other-robot', "import a bundle although it has another robot's name")],
    examples: [
      'project import robot.boresight bundle.zip',
      'project import robot.boresight dual_lidar_calibration.yaml',
    ],
    run: async ([folder, ...paths], flags) => {
      const { isBundlePath } = await import('../../project/bundle/manifest');
      if (paths.length === 1 && isBundlePath(paths[0])) return importBundleInto(folder, paths[0], flags);
      if (paths.some(isBundlePath)) throw new InputError('A bundle is imported by itself, with no other file.');
      const { importRobotFiles } = await import('../../workflows/compare');
      return comparison(
        await usingProject(await openProject(folder), flags, (project) => importRobotFiles(project, paths)),
      );
    },
  });
  defineCommand(parent, {
    usage: 'compare <project>',
    description: 'Compare the imported files with the accepted results.',
    examples: ['project compare robot.boresight'],
    run: async ([folder]) => {
      const { compareImported } = await import('../../workflows/compare');
      return comparison(await compareImported(await openProject(folder, { readOnly: true })));
    },
  });
}

export function defineProject(program: Command): void {
  const parent = program.command('project').description("Keep a robot's captures and results.");
  parent.addHelpText('after', '\nExample:\n  boresight project show robot.boresight');
  defineCommand<{ robot?: string; from?: string }>(parent, {
    usage: 'new <project>',
    description: "Make a project: an empty one, or one with another robot's set-up.",
    options: [
      new Option('--robot <name>', "the robot's name, which exports carry as robot_id (default: the folder's)"),
      new Option('--from <project>', "copy this project's description, topics and settings, and none of its results"),
    ],
    examples: ['project new stretch-se4-4010.boresight', 'project new robot-2.boresight --from robot-1.boresight'],
    run: async ([folder], flags) => {
      const { Project } = await import('../../project/project');
      const { createFromSetup } = await import('../../workflows/copy-setup');
      const name = flags.robot ?? parse(folder).name;
      const project = await (flags.from === undefined
        ? Project.create(folder, name)
        : createFromSetup(folder, name, await openProject(flags.from, { readOnly: true })));
      await project.close();
      return status(project.state());
    },
  });
  defineCommand(parent, {
    usage: 'show <project> [result]',
    description: 'List the results and captures, or print one result.',
    examples: ['project show robot.boresight'],
    run: async ([folder, id]) => {
      const project = await openProject(folder, { readOnly: true });
      return id === undefined
        ? status(project.state())
        : { json: project.result(id), lines: resultLines(project.result(id)) };
    },
  });
  defineHistory(parent);
  defineImports(parent);
}
