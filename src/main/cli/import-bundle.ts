import { titleOf } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import type { CommonFlags, Output } from './command';
import { openProject, usingProject } from './in-project';

export interface ImportFlags extends CommonFlags {
  allowOtherRobot?: boolean;
}

/** A project that does not exist yet is made for the bundle's robot. */
export async function importBundleInto(folder: string, path: string, flags: ImportFlags): Promise<Output> {
  const { importBundle } = await import('../workflows/bundle/import');
  const { openBundle } = await import('../workflows/bundle/open');
  const { exists } = await import('../project/files');
  const { Project } = await import('../project/project');
  const bundle = await openBundle(path);
  const { robot } = bundle;
  const opened = (await exists(folder)) ? await openProject(folder) : await Project.create(folder, robot);
  const report = await usingProject(opened, flags, (project) => {
    const { robotName } = project.state();
    if (robotName === robot || flags.allowOtherRobot) return importBundle(project, bundle);
    throw new InputError(
      `${path} is the calibration of ${robot}, and ${folder} is for ${robotName}. If they are one robot, add --allow-other-robot.`,
    );
  });
  const lines = report.results.map(
    ({ calibration, id, known }) =>
      `${titleOf(calibration)}: ${known ? 'already here' : 'imported'} as ${id}, and accepted.`,
  );
  return { json: { project: opened.folder, ...report }, lines: [...lines, ...report.notes] };
}
