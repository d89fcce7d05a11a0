import type { Packages } from '../../formats/kinematic/launch';
import type { Project } from '../../project/project';

/** Keeps the whole configuration in the project, which then needs none of the files. */
export async function importLaunch(project: Project, path: string, packages?: Packages): Promise<void> {
  const { readKinematicConfig } = await import('../../formats/kinematic/config');
  await project.choose('kinematic', { setup: { config: await readKinematicConfig(path, packages) } });
}
