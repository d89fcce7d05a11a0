import type { Camera } from '../../shared/camera';
import { compose, fromAxes, invert, rotate, type Pose } from '../../shared/pose';
import { targetPoints, type Detection, type Target } from '../../shared/target';
import { add, normalize, tangentsOf, ZERO } from '../../shared/vector';
import { adjust } from '../numerics/bundle/adjust';
import { poseAt, sixFrom } from '../numerics/bundle/path';
import { mirroredPose, poseFromRays } from '../numerics/planar-pose';
import { bestBy } from '../numerics/statistics';
import { cornerBlock, poseValues, type Sighting } from './corner-block';
import { lensValues, unproject } from './lens';

export interface Location {
  T_camera_target: Pose;
  rmsPx: number;
}

export function sightingOf(target: Target, { ids, pixels }: Detection): Sighting {
  const points = targetPoints(target);
  return { points: ids.map((id) => points[id]), pixels };
}

/** By homography, in a view turned towards the target, so that it also serves at the rim of a fisheye. */
export function roughPose(camera: Camera, { points, pixels }: Sighting): Pose | undefined {
  const seen = pixels
    .map((pixel, n) => ({ point: points[n], ray: unproject(camera, pixel) }))
    .filter(({ ray }) => !Number.isNaN(ray[0]));
  if (seen.length < 4) return undefined;
  const sight = normalize(seen.map(({ ray }) => ray).reduce(add));
  const T_camera_view = fromAxes(...tangentsOf(sight), sight, ZERO);
  const T_view_camera = invert(T_camera_view);
  const rays = seen.map(({ ray }) => rotate(T_view_camera, ray)).map(([x, y, z]) => [x / z, y / z] as const);
  const pose = compose(
    T_camera_view,
    poseFromRays(
      seen.map(({ point }) => point),
      rays,
    ),
  );
  return pose.every(Number.isFinite) ? pose : undefined;
}

/** The better of the two tilts that a flat target can have. */
export function locate(camera: Camera, sighting: Sighting): Location | undefined {
  const start = roughPose(camera, sighting);
  if (!start) return undefined;
  const groups = [{ locals: sixFrom(0), blocks: [cornerBlock(camera, 6, [{ kind: 'transform', at: 0 }], sighting)] }];
  const fits = [start, mirroredPose(sighting.points, start)].map((pose) => {
    const values = Float64Array.from([...poseValues(pose), ...lensValues(camera)]);
    const { cost } = adjust({ values, free: [], groups }, { maxIterations: 20, tolerance: 1e-6 });
    return { T_camera_target: poseAt(values, 0), rmsPx: Math.sqrt(cost / sighting.points.length) };
  });
  return bestBy(
    fits.filter(({ rmsPx }) => Number.isFinite(rmsPx)),
    ({ rmsPx }) => -rmsPx,
  );
}
