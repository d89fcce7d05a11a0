import { radarSettings } from '../../../shared/settings/radar';
import type { Declarations } from '../../../shared/settings/declare';
import { readRadarParameters } from '../../formats/radar/parameters';
import type { Project } from '../../project/project';

/** Lays a ROS 2 parameter file over the project's settings. */
export async function importParameters(project: Project, path: string): Promise<{ count: number; ignored: string[] }> {
  const { settings, ignored } = await readRadarParameters(path);
  const declared: Declarations = radarSettings;
  const all = Object.entries({ ...project.state().calibrations.radar.settings, ...settings });
  const changed = all.filter(([name, value]) => value !== declared[name]?.default);
  await project.choose('radar', { settings: Object.fromEntries(changed) });
  return { count: Object.keys(settings).length, ignored };
}
