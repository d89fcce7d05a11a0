// First guesses, from the data alone, for the mounts that the URDF lacks or has wrong.
import {
  axisOf,
  compose,
  fromAxes,
  IDENTITY,
  invert,
  poseError,
  transformPoint,
  translationOf,
  type Pose,
} from '../../../shared/pose';
import { add, cross, DEGREE, dot, norm, scale, subtract, ZERO, type Vec3 } from '../../../shared/vector';
import { adjust } from '../../numerics/bundle/adjust';
import { poseAt, sixFrom } from '../../numerics/bundle/path';
import { cauchy } from '../../numerics/bundle/problem';
import { poseFromPoints } from '../../numerics/planar-pose';
import { bestBy, median, spreadOut, sum } from '../../numerics/statistics';
import type { Robot } from '../../robot/model';
import { locate } from '../../vision/pose';
import { sixOf } from '../kinematic/urdf-model';
import { meanOf, pointsBlock } from './blocks';
import type { ArmSample, Measurement, Stance, View } from './data';
import { ArmModel } from './model';
import { missOf, predict } from './residuals';

const ROUGH_SAMPLES = 24;
const ROUGH_SIGMA_M = 0.03;
/** Orientations that scatter more than this about one mount are in some other convention. */
const AGREEING_RAD = 10 * DEGREE;

const DIRECTIONS = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => scale(axisOf(IDENTITY, axis), sign)));
/** Every rotation lies within 63° of one of these. */
const QUARTER_TURNS = DIRECTIONS.flatMap((x) =>
  DIRECTIONS.filter((y) => dot(x, y) === 0).map((y) => fromAxes(x, y, cross(x, y), ZERO)),
);

const located = new WeakMap<Measurement, Pose>();

/** `T_sensor_target`, where one view shows it. */
function poseSeen(seen: Measurement): Pose | undefined {
  if (seen.kind === 'pose') return seen.pose;
  if (seen.kind === 'surface' || seen.points.length < 4 || seen.points.some((point) => point[2] !== 0))
    return undefined;
  const pose =
    seen.kind === 'pixels'
      ? (located.get(seen) ?? locate(seen.camera, seen)?.T_camera_target)
      : poseFromPoints(seen.points, seen.measured);
  if (pose) located.set(seen, pose);
  return pose?.every(Number.isFinite) ? pose : undefined;
}

/** A board's centre and a point on its normal: neither changes when the board is seen turned round. */
function landmarks(seen: Measurement): { points: Vec3[]; measured: Vec3[] } | undefined {
  if (seen.kind === 'surface') return undefined;
  if (seen.kind === 'pose') return { points: [ZERO], measured: [translationOf(seen.pose)] };
  const [pose, centre] = [poseSeen(seen), meanOf(seen.points)];
  if (!pose) return seen.kind === 'points' ? seen : undefined;
  const size = Math.max(...seen.points.map((point) => norm(subtract(point, centre))));
  const points = [centre, add(centre, [0, 0, size])];
  return { points, measured: points.map((point) => transformPoint(pose, point)) };
}

function roughFit(
  model: ArmModel,
  samples: readonly ArmSample[],
  values: Float64Array,
  free: number[],
): { values: Float64Array; cost: number } {
  const isLive = (at: number): boolean => free.includes(at) || values[at] !== model.parameters[at].initial;
  const blocks = samples.flatMap((sample) =>
    sample.views.flatMap((view) => {
      const marks = landmarks(view.measurement);
      return marks
        ? [{ ...pointsBlock(model.paths(view, sample, { isLive }), marks, ROUGH_SIGMA_M), loss: cauchy(3, 3) }]
        : [];
    }),
  );
  const problem = { values: values.slice(), free, groups: [{ locals: [], blocks }] };
  const { cost } = adjust(problem, { tolerance: 1e-4, maxIterations: 40 });
  return { values: problem.values, cost: cost / Math.max(1, blocks.length) };
}

/** Where each view puts its target on the link, given the sensor. */
function mountsSeen(model: ArmModel, samples: readonly ArmSample[], name: string, values: Float64Array): Pose[] {
  const T_link_target = poseAt(values, model.at(`${name}.x`));
  return samples.flatMap((sample) =>
    sample.views.flatMap((view) => {
      const pose = view.target.name === name ? poseSeen(view.measurement) : undefined;
      return pose ? [compose(T_link_target, invert(predict(model, view, sample, values)), pose)] : [];
    }),
  );
}

/** Sets each of the targets to the most central of the poses that its views give. Returns those that scatter widely. */
function placeTargets(
  model: ArmModel,
  samples: readonly ArmSample[],
  targets: string[],
  values: Float64Array,
  keepPlace: boolean,
): string[] {
  return targets.filter((name) => {
    const poses = spreadOut(mountsSeen(model, samples, name, values), ROUGH_SAMPLES);
    const angles = (pose: Pose): number[] => poses.map((other) => poseError(pose, other).angleRad);
    const central = bestBy(poses, (pose) => -sum(angles(pose)));
    if (!central) return false;
    const skip = keepPlace ? 3 : 0;
    values.set(sixOf(central).slice(skip), model.at(`${name}.x`) + skip);
    return median(angles(central)) > AGREEING_RAD;
  });
}

/** The same corners, counted from each other corner of a board that looks alike turned round. */
function turnsOf(view: View): View[] {
  const seen = view.measurement;
  if (!('symmetry' in seen)) return [view];
  const { symmetry = 1 } = seen;
  const centre = meanOf(seen.points);
  return Array.from({ length: symmetry }, (_, turn) => {
    const [sine, cosine] = [Math.sin, Math.cos].map((of) => Math.round(of((2 * Math.PI * turn) / symmetry)));
    const points = seen.points
      .map((point) => subtract(point, centre))
      .map(([x, y]) => add(centre, [cosine * x - sine * y, sine * x + cosine * y, 0]));
    return turn ? { ...view, measurement: { ...seen, points } } : view;
  });
}

export function turnedRight(model: ArmModel, view: View, stance: Stance, values: Float64Array): View {
  const turns = turnsOf(view);
  return (turns.length > 1 && bestBy(turns, (turned) => -missOf(model, turned, stance, values).rmsM)) || view;
}

export function positionOnly(view: View): View {
  const seen = view.measurement;
  return seen.kind === 'pose'
    ? { ...view, measurement: { kind: 'points', points: [ZERO], measured: [translationOf(seen.pose)] } }
    : view;
}

export interface Start {
  values: Float64Array;
  /** With turned boards put right, and without orientations that make no sense. */
  samples: ArmSample[];
  /** The targets whose orientations were dropped. */
  unoriented: string[];
  /** For each view, of the rough fit. About 1 at 3 cm. */
  cost: number;
}

export function findStart(
  model: ArmModel,
  samples: readonly ArmSample[],
  initial: Float64Array,
  free: readonly number[],
): Start {
  const isFree = (at: number): boolean => free.includes(at);
  const few = spreadOut(samples, ROUGH_SAMPLES);
  const targets = [...model.targets].filter(([, { at }]) => sixFrom(at).slice(3).every(isFree)).map(([name]) => name);
  const fitFrom = (from: Float64Array, families: number[]): ReturnType<typeof roughFit> => {
    const values = from.slice();
    placeTargets(model, few, targets, values, false);
    model.of('target').forEach((at) => !isFree(at) && (values[at] = initial[at]));
    return roughFit(model, few, values, families.filter(isFree));
  };
  let best = fitFrom(initial, model.of('target'));
  for (const { at, joint } of model.sensors.values()) {
    // A mount in the URDF that nearly fits is a better start than any that few samples could suggest.
    if (!sixFrom(at).every(isFree) || (joint && best.cost < 4)) continue;
    const from = best.values;
    for (const turn of QUARTER_TURNS) {
      const values = from.slice();
      values.set(sixOf(turn), at);
      const tried = fitFrom(values, model.of('target', 'sensor'));
      if (tried.cost < 0.9 * best.cost) best = tried;
    }
    best.values.set(sixOf(poseAt(best.values, at)), at);
  }

  const { values } = best;
  const isPose = (name: string): boolean =>
    samples.some(({ views }) => views.some((view) => view.target.name === name && view.measurement.kind === 'pose'));
  const unoriented = placeTargets(model, samples, targets.filter(isPose), values, true);
  const boards = targets.filter((name) => !isPose(name) && sixFrom(model.at(`${name}.x`)).every(isFree));
  placeTargets(model, samples, boards, values, false);
  const mended = samples.map((sample) => ({
    ...sample,
    views: sample.views.map((view) =>
      unoriented.includes(view.target.name) ? positionOnly(view) : turnedRight(model, view, sample, values),
    ),
  }));
  return { values, samples: mended, unoriented, cost: best.cost };
}

/** How badly the nominal robot fits with only its mounts free. */
export function roughCost(robot: Robot, samples: readonly ArmSample[]): number {
  const few = spreadOut(
    samples.filter(({ views }) => views.length),
    ROUGH_SAMPLES,
  );
  const model = new ArmModel(robot, few);
  return findStart(model, few, model.initial(), model.of('target', 'sensor')).cost;
}
