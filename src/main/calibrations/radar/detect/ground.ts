import type { RadarSettings } from '../../../../shared/settings/radar';
import { cross, DEGREE, dot, normalize, subtract, vectorAt, type Vec3 } from '../../../../shared/vector';
import { facing, heightAt, tightenPlane, type Plane } from '../../../numerics/plane';
import { Random } from '../../../numerics/random';

const SAMPLE_POINTS = 1200;
const MOST_TILT_RAD = 25 * DEGREE;
/** A plane with less of the scan than this is a coincidence. */
const LEAST_SHARE = 0.03;
/** The trials end early when it is this unlikely that all of them missed a better plane. */
const MISS_CHANCE = 1e-6;

/** Trials are drawn from below the lidar, so that a hall's ceiling and walls do not use them up. */
function sampleBelow(xyz: Float32Array, up: Vec3, random: Random): Int32Array {
  const level = { normal: up, offset: 0 };
  const drawn = new Int32Array(SAMPLE_POINTS).map(() => 3 * random.index(xyz.length / 3));
  return drawn.filter((at) => heightAt(level, xyz, at) < 0);
}

/** Points under a plane count against it: none lies under the ground, and many under a car's roof. */
function supportOf({ normal, offset }: Plane, xyz: Float32Array, sample: Int32Array, bandM: number): number {
  const [nx, ny, nz] = normal;
  let score = 0;
  for (let i = 0; i < sample.length; i++) {
    const at = sample[i];
    const height = nx * xyz[at] + ny * xyz[at + 1] + nz * xyz[at + 2] - offset;
    if (height <= bandM) score += height < -bandM ? -1 : 1;
  }
  return score;
}

/** The largest nearly level plane beneath the lidar, with its normal upwards. */
export function findGround(xyz: Float32Array, up: Vec3, settings: RadarSettings): Plane | undefined {
  if (xyz.length === 0) return undefined;
  const bandM = settings.ransac_threshold;
  const random = new Random(1);
  const sample = sampleBelow(xyz, up, random);
  const isLevel = ({ normal, offset }: Plane): boolean => dot(normal, up) > Math.cos(MOST_TILT_RAD) && offset < 0;
  let best: Plane | undefined;
  let most = LEAST_SHARE * SAMPLE_POINTS;
  for (let trial = 0; trial < settings.ransac_max_iterations && sample.length > most; trial++) {
    const [a, b, c] = [0, 1, 2].map(() => vectorAt(xyz, sample[random.index(sample.length)]));
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    const plane = facing({ normal, offset: dot(normal, a) }, up);
    if (!isLevel(plane)) continue;
    const score = supportOf(plane, xyz, sample, bandM);
    if (score > most) [best, most] = [plane, score];
    if (best && (1 - (most / sample.length) ** 3) ** (trial + 1) < MISS_CHANCE) break;
  }
  const refined = best && tightenPlane(xyz, sample, best, [bandM, bandM / 3]);
  return refined && isLevel(refined) ? refined : best;
}
