import { compose, invert, type Pose } from '../../../shared/pose';
import type { RadarRig } from '../../../shared/radar';
import type { Stage } from '../../../shared/radar-session';
import type { Review } from '../../../shared/review';
import type { Estimate } from '../../calibrations/radar/fit/estimate';
import type { RadarSolution } from '../../calibrations/radar/solve';

export function stageOf({ parallel, radar }: RadarRig, { problem, answer }: Estimate): Stage {
  const T_frame_lidar = parallel?.T_parallel_lidar ?? problem.T0;
  const radarAt = (T_radar_lidar: Pose): Pose => compose(T_frame_lidar, invert(T_radar_lidar));
  return {
    frame: parallel?.frame ?? radar.frame,
    T_frame_lidar,
    before: radarAt(problem.T0),
    after: radarAt(answer?.fit.T ?? problem.T0),
  };
}

export function reviewRadar(rig: RadarRig, { estimate, plots }: RadarSolution): Review {
  const { frame, T_frame_lidar, before, after } = stageOf(rig, estimate);
  const points = (sensor: 'lidar' | 'radar'): Float32Array =>
    Float32Array.from(estimate.used.flatMap((pair) => pair[sensor]));
  return {
    frame,
    clouds: [
      { name: rig.lidar.frame, xyz: points('lidar'), before: T_frame_lidar, after: T_frame_lidar },
      { name: rig.radar.frame, xyz: points('radar'), before, after },
    ],
    freeAxes: [],
    plots,
  };
}
