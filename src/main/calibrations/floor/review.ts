import { IDENTITY, type Pose } from '../../../shared/pose';
import type { Review, ReviewCloud } from '../../../shared/review';
import { heightAt } from '../../numerics/plane';
import { countOf, xyzOf, type Points } from '../../numerics/points';
import { sum } from '../../numerics/statistics';
import { residualHistogram } from '../histogram';
import type { FloorData } from './data';
import type { FloorFit } from './fit';

const SHOWN_POINTS = 150_000;
/** Points farther from the floor than this are other things, not errors. */
const NEAR_FLOOR_M = 0.06;

/** `clouds` are each lidar's points in the data's frame. */
export function reviewFloor(
  data: FloorData,
  clouds: readonly Points[],
  floor?: { seen: FloorFit; T_footprint_frame: Pose },
): Review {
  // An odd step does not fall in with the number of rings.
  const step = Math.ceil(sum(clouds.map(countOf)) / SHOWN_POINTS) | 1;
  const before = data.T_footprint_frame ?? IDENTITY;
  const shown = clouds.map((points, lidar): ReviewCloud => {
    const cloud = {
      name: data.lidars[lidar].frame,
      xyz: xyzOf(points, step),
      before,
      after: floor?.T_footprint_frame ?? before,
    };
    if (!floor) return cloud;
    const heights = Float32Array.from({ length: cloud.xyz.length / 3 }, (_, index) =>
      heightAt(floor.seen, cloud.xyz, 3 * index),
    );
    return {
      ...cloud,
      residualM: heights.map((height) => (Math.abs(height) < NEAR_FLOOR_M ? height : NaN)),
      inlier: Uint8Array.from(heights, (height) => Number(Math.abs(height) <= floor.seen.bandM)),
    };
  });
  const series = shown.flatMap(({ name, residualM }) => (residualM ? [{ label: name, residualM }] : []));
  return {
    frame: 'base_footprint',
    clouds: shown,
    freeAxes: [],
    plots: series.length ? [residualHistogram('Height above the floor', series)] : [],
  };
}
