import { compose, IDENTITY, type Pose } from '../../../shared/pose';
import type { Review, ReviewCloud } from '../../../shared/review';
import { vectorAt } from '../../../shared/vector';
import { heightAt } from '../../numerics/plane';
import { countOf, xyzOf, type Points } from '../../numerics/points';
import { sum } from '../../numerics/statistics';
import { residualHistogram } from '../histogram';
import type { FloorData } from './data';
import { footprintOn, type FloorFit } from './fit';

const SHOWN_POINTS = 150_000;
/** Points farther from the floor than this are other things, not errors. */
const NEAR_FLOOR_M = 0.06;

/** `clouds` are each lidar's own points, and `poses` take them into the data's frame. */
export function reviewFloor(
  data: FloorData,
  clouds: readonly Points[],
  poses: readonly Pose[],
  floor?: { seen: FloorFit; T_footprint_frame: Pose },
): Review {
  // An odd step does not fall in with the number of rings.
  const step = Math.ceil(sum(clouds.map(countOf)) / SHOWN_POINTS) | 1;
  const nominal = data.T_footprint_frame ?? IDENTITY;
  const shown = clouds.map((points, lidar): ReviewCloud => {
    const T_frame_lidar = poses[lidar];
    const after = compose(floor?.T_footprint_frame ?? nominal, T_frame_lidar);
    const cloud = {
      name: data.lidars[lidar].frame,
      xyz: xyzOf(points, step),
      before: compose(nominal, T_frame_lidar),
      after,
    };
    if (!floor) return cloud;
    const T_seen_lidar = compose(footprintOn(floor.seen), T_frame_lidar);
    const plane = { normal: vectorAt(T_seen_lidar, 8), offset: -T_seen_lidar[11] };
    const heights = Float32Array.from({ length: cloud.xyz.length / 3 }, (_, index) =>
      heightAt(plane, cloud.xyz, 3 * index),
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
