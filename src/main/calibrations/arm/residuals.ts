// How far the model misses each sample, unweighted and with the joints exactly as they were read.
import { transformPoint, translationOf, type Pose } from '../../../shared/pose';
import { dot, norm, scale, subtract, ZERO, type Vec3 } from '../../../shared/vector';
import { project, unproject } from '../../vision/lens';
import { rootMeanSquare } from '../../numerics/statistics';
import { footOf, rebuilt, targetInSensor } from './blocks';
import type { ArmSample, Stance, View } from './data';
import { lensName, type ArmModel, type PathOptions } from './model';
import { depthLens } from './problem';

/** Points are in the sensor's frame. */
export interface Miss {
  view: View;
  predicted: Vec3[];
  /** For a pixel, the nearest point on its ray. */
  seen: Vec3[];
  rmsM: number;
  /** In pixels for a camera's corners, else in metres. */
  rms: number;
}

export const changedIn = (model: ArmModel, values: ArrayLike<number>): PathOptions => ({
  isLive: (at) => values[at] !== model.parameters[at].initial,
});

/** `T_sensor_target`. */
export const predict = (model: ArmModel, view: View, stance: Stance, values: ArrayLike<number>): Pose =>
  targetInSensor(model.paths(view, stance, changedIn(model, values)), values);

export function missOf(model: ArmModel, view: View, stance: Stance, values: ArrayLike<number>): Miss {
  const pose = predict(model, view, stance, values);
  const miss = (predicted: Vec3[], seen: Vec3[], rms?: number): Miss => {
    const rmsM = rootMeanSquare(predicted.map((point, n) => norm(subtract(point, seen[n]))));
    return { view, predicted, seen, rmsM, rms: rms ?? rmsM };
  };
  const given = view.measurement;
  if (given.kind === 'pose') return miss([transformPoint(pose, ZERO)], [translationOf(given.pose)]);
  if (given.kind === 'pixels') {
    const at = model.at(`${lensName(view)}.fx`);
    const camera = { ...given.camera, fx: values[at], fy: values[at + 1], cx: values[at + 2], cy: values[at + 3] };
    const predicted = given.points.map((point) => transformPoint(pose, point));
    const rays = given.pixels.map((pixel) => unproject(camera, pixel));
    const errors = predicted.map((point, n) => {
      const [u, v] = project(camera, point);
      return point[2] > 0 ? Math.hypot(u - given.pixels[n][0], v - given.pixels[n][1]) : camera.width;
    });
    return miss(
      predicted,
      rays.map((ray, n) => scale(ray, Math.abs(dot(ray, predicted[n])))),
      rootMeanSquare(errors),
    );
  }
  const seen = given.measured.map((point) => rebuilt(point, depthLens(model, view, given.depth), values).point);
  if (given.kind === 'points')
    return miss(
      given.points.map((point) => transformPoint(pose, point)),
      seen,
    );
  return miss(
    seen.map((point) => footOf(given.surface, pose, point).foot),
    seen,
  );
}

export const missesOf = (model: ArmModel, samples: readonly ArmSample[], values: ArrayLike<number>): Miss[] =>
  samples.flatMap((sample) => sample.views.map((view) => missOf(model, view, sample, values)));

export const rmsMOf = (misses: readonly Miss[]): number => rootMeanSquare(misses.map(({ rmsM }) => rmsM));

export function rmsBySensor(misses: readonly Miss[]): Record<string, number> {
  const rmsOf = (name: string): number =>
    rootMeanSquare(misses.filter(({ view }) => view.sensor.name === name).map(({ rms }) => rms));
  return Object.fromEntries(
    [...new Set(misses.map(({ view }) => view.sensor.name))].map((name) => [name, rmsOf(name)]),
  );
}
