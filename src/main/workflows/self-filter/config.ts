import type { Result } from '../../../shared/project';
import { withCalibratedPadding } from '../../../shared/self-filter';
import type { Rules } from '../../calibrations/self-filter/rules';
import { formatFilterYaml } from '../../formats/robot-body-filter';
import { writeAtomically } from '../../project/files';
import type { Project } from '../../project/project';
import { requestOf, type StepOptions } from '../steps';
import type { Request } from '../workflow';

/** The filter as a project has it: the user's choices over the paddings of a calibration, by default the accepted one. */
export async function projectFilter(
  project: Project,
  options: StepOptions = {},
  result = project.state().calibrations['self-filter'].current,
): Promise<Request<'self-filter'>> {
  const request = (await requestOf(project, 'self-filter', options)) as Request<'self-filter'>;
  return { ...request, setup: withCalibratedPadding(request.setup, result) };
}

/** `seen` is any result of the filter, which tells the sensors' links and kind. */
export function filterYaml({ setup, settings }: Rules, seen: Pick<Result, 'sensors' | 'metrics'>): string {
  const links = setup.sensorFrame ? [setup.sensorFrame] : seen.sensors.map(({ frame }) => frame);
  const holders = Array.isArray(seen.metrics.sensorLinks) ? seen.metrics.sensorLinks.map(String) : [];
  return formatFilterYaml(setup, settings, {
    isLaserScan: seen.metrics.laserScan === true,
    links: [...links, ...holders],
  });
}

export const saveFilterYaml = (path: string, ...content: Parameters<typeof filterYaml>): Promise<void> =>
  writeAtomically(path, filterYaml(...content));
