import { InputError } from '../../../shared/errors';
import type { Project } from '../../project/project';
import { runTask } from '../run-task';

/**
 * Keeps the whole configuration in the project, which then needs none of the files. `locate` gives the folder of a
 * package that is not beside the file, as `--package` does.
 */
export async function importLaunch(
  project: Project,
  path: string,
  locate?: (packageName: string) => Promise<string>,
): Promise<void> {
  const packages: Record<string, string> = {};
  for (;;) {
    const read = await runTask({ name: 'readLaunch', input: { path, packages } }, {});
    if (!('missingPackage' in read)) return project.choose('kinematic', { setup: { config: read } });
    if (!locate) {
      throw new InputError(
        `${path}: the package ${read.missingPackage} is not beside it. Import it in the Kinematics tab, which asks where that is.`,
      );
    }
    packages[read.missingPackage] = await locate(read.missingPackage);
  }
}
