import { Collector } from '../../src/main/calibrations/radar/collector';
import { Detector } from '../../src/main/calibrations/radar/detect/detector';
import { estimatePose } from '../../src/main/calibrations/radar/fit/estimate';
import { cycleTimeS } from '../../src/main/sources/simulator/vehicle/ars408';
import { VEHICLE, type Vehicle } from '../../src/main/sources/simulator/vehicle/vehicle';
import { compose, invert, poseError, stepBetween, transformPoint } from '../../src/shared/pose';
import type { RadarRig } from '../../src/shared/radar';
import { verdictOf } from '../../src/shared/result';
import { resolveSettings } from '../../src/shared/settings/declare';
import { radarSettings } from '../../src/shared/settings/radar';
import { DEGREE, norm, subtract } from '../../src/shared/vector';

export const settingsWith = (given = {}) => resolveSettings(radarSettings, given);

export const rigOf = ({ nominal, T_base_lidar }: Vehicle): RadarRig => ({
  ...VEHICLE,
  T_radar_lidar: nominal,
  parallel: { frame: 'base_link', T_parallel_lidar: T_base_lidar },
});

/** The vehicle's frames without the detour through messages. `every` thins the lidar's 10 Hz. */
export function* framesOf(vehicle: Vehicle, { every = 1, untilS = vehicle.yard.durationS } = {}) {
  for (let index = 0, cycle = 0; index / 10 < untilS; index += every) {
    const returns = [];
    while (cycleTimeS(cycle) <= index / 10) returns.push(...vehicle.radar(cycle++));
    yield { timeS: index / 10, scan: vehicle.lidar.scan(index), returns };
  }
}

/** One hands-free run for each of the settings, which share the first one's detections. */
export function collectAll(vehicle: Vehicle, variants: object[], { every = 2, rig = rigOf(vehicle) } = {}) {
  const detector = new Detector(rig, settingsWith(variants[0]));
  const collectors = variants.map((given) => new Collector(detector, rig, settingsWith(given)));
  detector.learnBackground();
  for (const collector of collectors) collector.collect('hands-free');
  for (const frame of framesOf(vehicle, { every })) {
    const cycle = detector.process(frame);
    for (const collector of collectors) collector.step(cycle);
  }
  for (const collector of collectors) collector.finish();
  return collectors;
}

/** Against the truth. A pair is false, rejected or not, unless both of its points are a placed reflector's. */
export function scoreRun(vehicle: Vehicle, { rig, pairs, settings }: Collector) {
  const { answer, reports, findings } = estimatePose(rig, pairs, settings);
  const T_lidar_base = invert(vehicle.T_base_lidar);
  const isTrue = ({ lidar, radar }) =>
    vehicle.yard.corners.some((corner) => {
      const inRadar = transformPoint(compose(vehicle.T_radar_lidar, T_lidar_base), corner);
      const radarGateM = 0.35 + 1.5 * DEGREE * norm(inRadar);
      return (
        norm(subtract(lidar, transformPoint(T_lidar_base, corner))) < 0.3 && norm(subtract(radar, inRadar)) < radarGateM
      );
    });
  const step = answer && stepBetween(vehicle.T_radar_lidar, answer.fit.T);
  const errors = step ? { x: step.translation[0], y: step.translation[1], yaw: step.rotation[2] } : {};
  return {
    verdict: verdictOf(findings),
    pairs: reports.length,
    falsePairs: reports.filter((report) => !isTrue(report)).length,
    rejected: reports.filter(({ status }) => status === 'rejected').length,
    ...(answer ? poseError(vehicle.T_radar_lidar, answer.fit.T) : { distanceM: Infinity, angleRad: Infinity }),
    /** Signed errors of x, y and yaw, in sigmas. */
    sigmas: Object.entries(errors).map(([axis, error]) => error / (answer!.sigma[axis] ?? NaN)),
  };
}
