import type { Result } from '../../../shared/project';
import type { Rules } from '../../calibrations/self-filter/rules';
import { formatFilterYaml } from '../../formats/robot-body-filter';
import { writeAtomically } from '../../project/files';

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
