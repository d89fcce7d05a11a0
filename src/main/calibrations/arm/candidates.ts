// Poses near those that were shown, in which the sensor should still see a target.
import { invert, transformPoint, translationOf, type Pose } from '../../../shared/pose';
import { add, angleBetween, DEGREE, norm, normalize, scale, subtract, ZERO, type Vec3 } from '../../../shared/vector';
import { Symmetric } from '../../numerics/bundle/symmetric';
import type { Random } from '../../numerics/random';
import { bestBy } from '../../numerics/statistics';
import type { JointValues } from '../../robot/kinematics';
import type { Joint } from '../../robot/model';
import { inView, project } from '../../vision/lens';
import { meanOf, targetInSensor } from './blocks';
import type { ArmSample, Measurement, Stance, View } from './data';
import { readingOf, type ArmModel } from './model';
import { changedIn, predict } from './residuals';
import { amountFor } from './stillness';
import { leadersOf } from './structure';

const STEEPEST_RAD = 55 * DEGREE;
/** Of the image's width: room for a board's rim, and for the error of a robot that is not calibrated yet. */
const MARGIN_SHARE = 0.1;
const RANGE_FACTOR = 1.3;
const AIMING_STEPS = 6;
const LIMIT_MARGIN_DEG = 2;
const TRIES_EACH = 12;

/** Joints that move as one, and how far they may go. */
export interface Drive {
  joints: Joint[];
  range: [number, number];
}

interface Cone {
  axis: Vec3;
  halfRad: number;
}

/** Where a sensor has been shown to see a target from. */
interface Window {
  view: View;
  centre: Vec3;
  rangeM: [number, number];
  /** The target as the sensor sees it, and the sensor as the target does. */
  towards: Cone;
  back: Cone;
}

const clamp = (value: number, [low, high]: readonly number[]): number => Math.min(high, Math.max(low, value));

function coneOf(directions: readonly Vec3[]): Cone {
  const axis = normalize(meanOf(directions.map(normalize)));
  return { axis, halfRad: Math.max(10 * DEGREE, ...directions.map((direction) => angleBetween(axis, direction))) };
}

export function drivesOf(model: ArmModel, samples: readonly Stance[], reachDeg: number): Drive[] {
  const read = model.joints.filter((joint) => !joint.mimic && readingOf(joint, samples[0]) !== undefined);
  const leaders = leadersOf(read, samples);
  return [...new Set(leaders.values())].map((leader) => {
    const seen = samples.map((sample) => readingOf(leader, sample) ?? 0);
    const [least, most, reach, margin] = [
      Math.min(...seen),
      Math.max(...seen),
      amountFor(leader, reachDeg),
      amountFor(leader, LIMIT_MARGIN_DEG),
    ];
    const { limit } = leader;
    const limits =
      limit && limit.lower + 2 * margin < limit.upper && leader.type !== 'continuous'
        ? [limit.lower + margin, limit.upper - margin]
        : [-Infinity, Infinity];
    return {
      joints: read.filter((joint) => leaders.get(joint) === leader),
      range: [clamp(least - reach, limits), clamp(most + reach, limits)],
    };
  });
}

function windowsOf(model: ArmModel, samples: readonly ArmSample[], values: Float64Array): Window[] {
  const all = samples.flatMap((sample) =>
    sample.views.map((view) => ({ view, pose: predict(model, view, sample, values) })),
  );
  const keyOf = ({ sensor, target }: View): string => `${sensor.name}\n${target.name}`;
  return [...new Map(all.map(({ view }) => [keyOf(view), view])).values()].flatMap((view) => {
    const seen = view.measurement;
    if (seen.kind === 'surface') return [];
    const centre = seen.kind === 'pose' ? ZERO : meanOf(seen.points);
    const poses = all.filter((each) => keyOf(each.view) === keyOf(view)).map(({ pose }) => pose);
    const places = poses.map((pose) => transformPoint(pose, centre));
    const back = coneOf(poses.map((pose) => subtract(translationOf(invert(pose)), centre)));
    const rangeM: Window['rangeM'] = [
      Math.min(...places.map(norm)) / RANGE_FACTOR,
      Math.max(...places.map(norm)) * RANGE_FACTOR,
    ];
    if (seen.kind !== 'pixels') return [{ view, centre, rangeM, towards: coneOf(places), back }];
    const halfRad = Math.atan(seen.camera.width / 2 / seen.camera.fx);
    return [
      {
        view,
        centre,
        rangeM,
        towards: { axis: [0, 0, 1], halfRad },
        back: { axis: [0, 0, Math.sign(back.axis[2])], halfRad: STEEPEST_RAD },
      },
    ];
  });
}

/** The places in the list of a flat target's four corners. */
const outermost = (points: readonly Vec3[]): number[] =>
  [-1, 1].flatMap((x) =>
    [-1, 1].map((y) => bestBy([...points.keys()], (n) => x * points[n][0] + y * points[n][1]) ?? 0),
  );

/** What the sensor would measure, if it could see the target there. */
function expected({ view, centre, rangeM, towards, back }: Window, pose: Pose): Measurement | undefined {
  const [seen, place] = [view.measurement, transformPoint(pose, centre)];
  const isWithin = ({ axis, halfRad }: Cone, direction: Vec3): boolean => angleBetween(axis, direction) <= halfRad;
  if (
    clamp(norm(place), rangeM) !== norm(place) ||
    !isWithin(towards, place) ||
    !isWithin(back, subtract(translationOf(invert(pose)), centre))
  )
    return undefined;
  if (seen.kind === 'pose' || seen.kind === 'surface') return { kind: 'pose', pose };
  const measured = seen.points.map((point) => transformPoint(pose, point));
  if (seen.kind === 'points') return { ...seen, measured };
  const isInside = outermost(seen.points).every((n) =>
    inView(seen.camera, measured[n], MARGIN_SHARE * seen.camera.width),
  );
  return isInside ? { ...seen, pixels: measured.map((point) => project(seen.camera, point)) } : undefined;
}

/** The least change of the amounts that brings `placeOf` them to the goal, by a few damped Gauss-Newton steps. */
function aim(amounts: number[], drives: readonly Drive[], placeOf: (amounts: number[]) => Vec3, goal: Vec3): number[] {
  for (let step = 0; step < AIMING_STEPS; step++) {
    const place = placeOf(amounts);
    const widths = drives.map(({ range }) => range[1] - range[0]);
    const columns = widths.map((width, at) =>
      scale(subtract(placeOf(amounts.with(at, amounts[at] + 1e-4 * width)), place), 1e4),
    );
    const normal = new Symmetric(3);
    for (let row = 0; row < 3; row++) {
      normal.add(row, row, 1e-2 * norm(goal) ** 2);
      normal.add(row, 3, goal[row] - place[row]);
      for (const column of columns)
        for (let other = row; other < 3; other++) normal.add(row, other, column[row] * column[other]);
    }
    const [x, y, z] = normal.eliminate(3, () => 0).substitute(3, new Float64Array(3));
    amounts = amounts.map((amount, at) =>
      clamp(amount + widths[at] * (columns[at][0] * x + columns[at][1] * y + columns[at][2] * z), drives[at].range),
    );
  }
  return amounts;
}

/** Up to `count` samples as they should turn out. Joints that no drive moves stay as in `rest`. */
export function candidatesOf(
  model: ArmModel,
  samples: readonly ArmSample[],
  values: Float64Array,
  { drives, rest, count, random }: { drives: readonly Drive[]; rest: JointValues; count: number; random: Random },
): ArmSample[] {
  const windows = windowsOf(model, samples, values);
  const stanceOf = (amounts: readonly number[]): Stance => ({
    joints: {
      ...rest,
      ...Object.fromEntries(drives.flatMap(({ joints }, at) => joints.map(({ name }) => [name, amounts[at]]))),
    },
    approach: {},
  });
  // Each drive's amount stands behind the parameters, so that one path serves every pose.
  const errorAt = new Map(
    drives.flatMap(({ joints }, at) => joints.map((joint) => [joint, values.length + at] as const)),
  );
  const extended = Float64Array.from([...values, ...drives.map(() => 0)]);
  const placers = windows.map(({ view, centre }) => {
    const paths = model.paths(view, stanceOf(drives.map(() => 0)), { ...changedIn(model, values), errorAt });
    return (amounts: number[]): Vec3 => {
      extended.set(amounts, values.length);
      return transformPoint(targetInSensor(paths, extended), centre);
    };
  });
  const found: ArmSample[] = [];
  for (let tries = 0; windows.length && found.length < count && tries < TRIES_EACH * count; tries++) {
    const { rangeM, towards } = windows[tries % windows.length];
    const goal = scale(
      normalize(add(towards.axis, random.gaussianVector(towards.halfRad / 4))),
      random.uniform(...rangeM),
    );
    const placeOf = placers[tries % windows.length];
    const stance = stanceOf(
      aim(
        drives.map(({ range }) => random.uniform(...range)),
        drives,
        placeOf,
        goal,
      ),
    );
    const views = windows.flatMap((window) => {
      const measurement = expected(window, predict(model, window.view, stance, values));
      return measurement ? [{ ...window.view, measurement }] : [];
    });
    if (views.length) found.push({ index: found.length, ...stance, views });
  }
  return found;
}
