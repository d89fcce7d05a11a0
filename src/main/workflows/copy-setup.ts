import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { CALIBRATION_NAMES, CALIBRATIONS, type Calibration } from '../../shared/calibrations';
import { LAYOUT } from '../project/layout';
import { Project } from '../project/project';

async function copyDescription(from: Project, to: Project): Promise<void> {
  const text = await from.readUrdf();
  if (text === undefined) return;
  const folder = join(from.folder, LAYOUT.robot, 'meshes');
  const files = (await readdir(folder, { withFileTypes: true }).catch(() => [])).filter((entry) => entry.isFile());
  await to.setUrdf(text, new Map(files.map(({ name }) => [`meshes/${name}`, join(folder, name)])));
}

/** A project with another robot's description, topics and settings, and none of its data, results or own files. */
export async function createFromSetup(folder: string, robotName: string, model: Project): Promise<Project> {
  const project = await Project.create(folder, robotName);
  try {
    await copyDescription(model, project);
    for (const name of CALIBRATION_NAMES) {
      const { ownSetup = [] }: Calibration = CALIBRATIONS[name];
      const { setup: stored, settings: changed, current } = model.state().calibrations[name];
      // Choices that were given as flags are kept only with the result that they led to.
      const setup = Object.entries({ ...current?.provenance.setup, ...stored }).filter(
        ([key]) => !ownSetup.includes(key),
      );
      const declared: Calibration['settings'] = CALIBRATIONS[name].settings;
      const settings = Object.entries({ ...current?.provenance.settings, ...changed }).filter(
        ([key, value]) => Object.hasOwn(declared, key) && declared[key].default !== value,
      );
      if (setup.length + settings.length > 0)
        await project.choose(name, { setup: Object.fromEntries(setup), settings: Object.fromEntries(settings) });
    }
    return project;
  } catch (error) {
    await project.close();
    throw error;
  }
}
