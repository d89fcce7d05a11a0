import type { CheckReport } from '../../../shared/project';
import type { Finding } from '../../../shared/result';
import { estimatorOf, isPlanar } from '../../../shared/settings/radar';
import { Detector } from '../../calibrations/radar/detect/detector';
import { metres, noElevation } from '../../calibrations/radar/findings';
import { poseProblem } from '../../calibrations/radar/fit/problem';
import { createScanReader } from '../../formats/ros/point-cloud';
import { createRadarReader } from '../../formats/ros/radar';
import type { Request } from '../workflow';
import type { OpenRig } from './rig';

const NO_GROUND: Finding = {
  code: 'no-ground',
  severity: 'warning',
  message: 'The first scan shows no level ground beneath the lidar, and reflectors are measured from it.',
  advice: "Check the lidar's crop box and its pose in the radar-parallel frame.",
};

/** Judges by the first message of each sensor. */
export function checkRadar({ rig, topics, samples, findings }: OpenRig, { settings }: Request<'radar'>): CheckReport {
  const scan = createScanReader(topics.lidar)(samples.lidar.data).records();
  const { points } = createRadarReader(topics.radar)(samples.radar.data);
  const { ground } = new Detector(rig, settings).process({ timeS: 0, scan });
  const estimator = estimatorOf(settings);
  const flat = !isPlanar(estimator) && points.length > 0 && points.every((point) => point[2] === 0);
  return {
    sensors: [rig.lidar, rig.radar],
    findings: [
      ...findings,
      ...poseProblem(rig, [], settings).findings,
      ...(ground ? [] : [NO_GROUND]),
      ...(flat ? [noElevation(estimator)] : []),
    ],
    passed: [
      `The radar reports ${points.length} points, in ${rig.radar.frame}.`,
      ...(ground ? [`The lidar sees the ground, ${metres(-ground.offset)} below it.`] : []),
      ...(rig.T_radar_lidar ? ['There is an initial pose.'] : []),
      ...(rig.parallel ? [`The radar's plane is that of ${rig.parallel.frame}.`] : []),
    ],
  };
}
