import { transformPoint, type Pose } from '../../../../shared/pose';
import { DEGREE, norm, type Vec3 } from '../../../../shared/vector';
import { Random } from '../../../numerics/random';

// A Continental ARS408's object output. Coverage, accuracy and separation follow its data sheet; the split of the
// error into a bias for each place and a small jitter is our own assumption.

/** Something that reflects, in the world frame. */
export interface Target {
  position: Vec3;
  /** The same number gives the same bias. */
  key: number;
  /** Its weight where two echoes merge. */
  strength: number;
  /** The share of cycles in which it is reported. */
  visibility: number;
  /** 1-sigma by which its centre of reflection wanders. */
  wanderM: number;
}

interface Echo {
  rangeM: number;
  azimuthRad: number;
  strength: number;
}

const GRID_M = 0.2;
const RANGE_BIAS_M = 0.05;
const JITTER = { rangeM: 0.02, azimuthRad: 0.05 * DEGREE };
const HALF_BEAM_RAD = 10 * DEGREE;
const RANGE_SEPARATION_M = 0.39;
/** In degrees, at 0, 45 and 60 degrees of azimuth. */
const AZIMUTH_BIAS = [0.15, 0.5, 2.5];
const AZIMUTH_SEPARATION = [3.2, 4.5, 12.3];
const FALSE_ALARMS = { trials: 4, chance: 0.15 };

/** Cycles take 70 and 75 ms in turn. */
export const cycleTimeS = (index: number): number => 0.145 * Math.floor(index / 2) + 0.07 * (index % 2);

function byAzimuth([ahead, at45, at60]: number[], azimuthRad: number): number {
  const off = Math.abs(azimuthRad) / DEGREE;
  return DEGREE * (off <= 45 ? ahead + ((at45 - ahead) * off) / 45 : at45 + ((at60 - at45) * (off - 45)) / 15);
}

function isCovered(point: Vec3): boolean {
  const [rangeM, off] = [norm(point), Math.abs(Math.atan2(point[1], point[0])) / DEGREE];
  const inBeam = Math.abs(point[2]) < rangeM * Math.sin(HALF_BEAM_RAD);
  return inBeam && rangeM > 0.2 && rangeM < (off <= 9 ? 250 : off <= 45 ? 70 : off <= 60 ? 20 : 0);
}

/** Echoes that the radar cannot tell apart are reported as one, between them. */
function merge(echoes: readonly Echo[]): Echo[] {
  const merged: Echo[] = [];
  for (const echo of echoes) {
    const twin = merged.find(
      ({ rangeM, azimuthRad }) =>
        Math.abs(rangeM - echo.rangeM) < RANGE_SEPARATION_M &&
        Math.abs(azimuthRad - echo.azimuthRad) < byAzimuth(AZIMUTH_SEPARATION, azimuthRad),
    );
    if (!twin) {
      merged.push({ ...echo });
      continue;
    }
    const share = echo.strength / (twin.strength += echo.strength);
    twin.rangeM += share * (echo.rangeM - twin.rangeM);
    twin.azimuthRad += share * (echo.azimuthRad - twin.azimuthRad);
  }
  return merged;
}

/** What the radar reports in one cycle: slant range and azimuth, as x and y on its grid. */
export function sense(targets: readonly Target[], T_radar_world: Pose, seed: number, cycle: number): Vec3[] {
  const random = new Random(seed, cycle);
  const echoes = targets.flatMap(({ position, key, strength, visibility, wanderM }): Echo[] => {
    const point = transformPoint(T_radar_world, position);
    if (!isCovered(point) || random.uniform() > visibility) return [];
    const bias = new Random(seed, -1, key);
    const [rangeM, azimuthRad] = [norm(point), Math.atan2(point[1], point[0])];
    const azimuthJitter = Math.hypot(JITTER.azimuthRad, wanderM / rangeM);
    return [
      {
        rangeM: rangeM + bias.gaussian(RANGE_BIAS_M) + random.gaussian(Math.hypot(JITTER.rangeM, wanderM)),
        azimuthRad: azimuthRad + bias.gaussian(byAzimuth(AZIMUTH_BIAS, azimuthRad)) + random.gaussian(azimuthJitter),
        strength,
      },
    ];
  });
  for (let trial = 0; trial < FALSE_ALARMS.trials; trial++) {
    if (random.uniform() > FALSE_ALARMS.chance) continue;
    echoes.push({ rangeM: random.uniform(2, 45), azimuthRad: random.uniform(-45, 45) * DEGREE, strength: 0.05 });
  }
  const rounded = (value: number): number => GRID_M * Math.round(value / GRID_M);
  return merge(echoes).map(({ rangeM, azimuthRad }) => [
    rounded(rangeM * Math.cos(azimuthRad)),
    rounded(rangeM * Math.sin(azimuthRad)),
    0,
  ]);
}
