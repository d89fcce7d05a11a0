import { transformPoint, type Pose } from '../../../../shared/pose';
import type { Pair } from '../../../../shared/radar';
import { isPlanar, type RadarSettings } from '../../../../shared/settings/radar';
import { cross, DEGREE, dot, norm, normalize, subtract, type Vec3 } from '../../../../shared/vector';
import type { Problem } from './problem';

/** 1-sigma of the lidar's idea of where one reflector's corner is. */
const LIDAR_SIGMA_M = 0.015;
/** The azimuth noise is not extrapolated beyond this angle. */
const WIDEST_RAD = 65 * DEGREE;

/** 1-sigma in metres: along the line of sight, across it and upwards. */
export function noiseAt(radar: Vec3, settings: RadarSettings): Vec3 {
  const { radar_azimuth_sigma: ahead, radar_azimuth_sigma_at_45: aside } = settings;
  const azimuth = Math.min(WIDEST_RAD, Math.abs(Math.atan2(radar[1], radar[0])));
  const azimuthSigma = ahead * (aside / ahead) ** ((azimuth / (45 * DEGREE)) ** 2);
  const floorM = Math.hypot(settings.radar_position_step / Math.sqrt(12), LIDAR_SIGMA_M);
  const arcM = norm(radar) * DEGREE;
  return [
    Math.hypot(floorM, settings.radar_range_sigma),
    Math.hypot(floorM, arcM * azimuthSigma),
    Math.hypot(floorM, arcM * settings.radar_elevation_sigma),
  ];
}

/** A point as a 2D radar reports it: in its plane, at its full slant range. */
export function slanted([x, y, z]: Vec3): Vec3 {
  const stretch = Math.sqrt(1 + (z * z) / (x * x + y * y || 1));
  return [x * stretch, y * stretch, 0];
}

/** How far a pose puts the lidar's point from the radar's, in sigmas: along the line of sight, across it, upwards. */
export type Residual = (T_radar_lidar: Pose) => number[];

export function residualOf({ lidar, radar }: Pair, { estimator, settings, planeZ }: Problem): Residual {
  const planar = isPlanar(estimator);
  const flatten = settings.plain ? ([x, y]: Vec3): Vec3 => [x, y, 0] : slanted;
  const seen = planar ? flatten(radar) : radar;
  const along = Math.hypot(seen[0], seen[1]) > 0 ? normalize(seen) : ([1, 0, 0] as const);
  const across = normalize(cross([0, 0, 1], along));
  const directions = planar ? [along, across] : [along, across, cross(along, across)];
  const noise = noiseAt(radar, settings);
  const sigmas = settings.plain ? noise.map(() => noise[0]) : noise;
  return (T) => {
    const [x, y, z] = transformPoint(T, lidar);
    const error = subtract(planar ? flatten([x, y, z - planeZ]) : [x, y, z], seen);
    return directions.map((direction, i) => dot(direction, error) / sigmas[i]);
  };
}

export const squared = (values: readonly number[]): number => values.reduce((sum, value) => sum + value * value, 0);
