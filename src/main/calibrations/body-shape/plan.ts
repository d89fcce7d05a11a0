import {
  SWEEP_AXES,
  sweepPose,
  type Stand,
  type SweepAxis,
  type SweepPlan,
  type SweepPose,
} from '../../../shared/body-shape/sweep';
import { InputError } from '../../../shared/errors';
import type { SweepSettings } from '../../../shared/settings/body-shape';
import type { PlacedShape } from '../../../shared/solid';
import { DEGREE, vectorAt, type Vec3 } from '../../../shared/vector';
import { ShapeSet } from '../../numerics/shape-set';
import { sum } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import { extentAlong } from '../../robot/extent';
import { jointsFromRoot } from '../../robot/model';
import { surfacePoints } from '../../robot/surface';
import type { SweepRobot } from './robot-outline';

/** Metres or radians a second, for the estimate of the duration. */
const SPEEDS: SweepPose = { lift: 0.15, arm: 0.1, wrist_yaw: 0.8, wrist_pitch: 0.8, wrist_roll: 0.8 };
/** To start and stop, settle, and take a scan. */
const PER_POSE_S = 1.5;
/** A move is checked at least this often. */
const PATH_STEPS: SweepPose = { lift: 0.04, arm: 0.04, wrist_yaw: 0.16, wrist_pitch: 0.16, wrist_roll: 0.16 };
const SURFACE_STEP_M = 0.02;
/** How well a distance between two meshes is known. */
const GRAIN_M = 0.003;

const largest = (from: SweepPose, to: SweepPose, unit: SweepPose): number =>
  Math.max(...SWEEP_AXES.map((axis) => Math.abs(to[axis] - from[axis]) / unit[axis]));

/** The stops on the way from one pose to another, that one included. */
export type Route = (from: Stand, to: Stand) => Stand[];

/** Parts that one axis carries, and the parts nearer the base that they could strike. */
interface Carried {
  parts: { index: number; points: Vec3[] }[];
  others: number[];
  /** For each of the others: half of the gap that it is built with. */
  leastM: number[];
  shapes: ShapeSet;
}

function pointsOf(parts: Carried['parts'], placed: readonly PlacedShape[]): Float32Array {
  const xyz = new Float32Array(3 * sum(parts.map(({ points }) => points.length)));
  let length = 0;
  for (const { index, points } of parts) {
    const T = placed[index].pose;
    for (const point of points) {
      for (let row = 0; row < 12; row += 4)
        xyz[length++] = T[row] * point[0] + T[row + 1] * point[1] + T[row + 2] * point[2] + T[row + 3];
    }
  }
  return xyz;
}

/** Checks poses and moves against the joints' limits, the floor and the robot itself. It lives in the workspace's scope. */
export class SweepChecker {
  readonly #limits: Partial<Record<SweepAxis, { lower: number; upper: number }>> = {};
  readonly #carried: Carried[];

  constructor(
    workspace: Workspace,
    private readonly body: SweepRobot,
    private readonly clearanceM: number,
    private readonly route: Route,
  ) {
    const { robot, parts } = body;
    const depths = new Map([[robot.root, -1]]);
    for (const axis of SWEEP_AXES) {
      const joints = body.jointsOf(axis);
      if (joints.length === 0 && SWEEP_AXES.indexOf(axis) < 3)
        throw new InputError(
          `The robot "${robot.name}" has no ${axis.replace('_', ' ')} joint. The sweep is for a Stretch.`,
        );
      this.#limits[axis] = body.limitsOf(axis);
      for (const { child } of joints) depths.set(child, SWEEP_AXES.indexOf(axis));
    }
    for (const { parent, child } of jointsFromRoot(robot))
      depths.set(child, depths.get(child) ?? depths.get(parent) ?? -1);
    const at = (wanted: (depth: number) => boolean): number[] =>
      parts.flatMap(({ link }, index) => (wanted(depths.get(link) ?? -1) ? index : []));
    const setOf = (indices: number[]): ShapeSet =>
      new ShapeSet(
        workspace,
        indices.map((index) => ({ shape: parts[index].shape })),
      );
    // With the wrist straight at half height, whatever is close together is built so.
    const half = (axis: SweepAxis): number => Math.min(1, this.#limits[axis]?.upper ?? 0) / 2;
    const builtSo = [0, half('arm')].map((arm) => body.placed({ ...sweepPose(() => 0), lift: half('lift'), arm }));
    this.#carried = SWEEP_AXES.map((_, depth) => {
      const own = at((each) => each === depth).map((index) => ({
        index,
        points: surfacePoints(parts[index].shape, SURFACE_STEP_M),
      }));
      const clouds = builtSo.map((placed) => pointsOf(own, placed));
      const gapTo = (other: number): number =>
        workspace.scoped(() => {
          const shapes = setOf([other]);
          const gaps = builtSo.map((placed, i) =>
            shapes
              .nearest(clouds[i], [placed[other].pose], 2 * clearanceM)
              .values.reduce((a, b) => Math.min(a, b), Infinity),
          );
          return Math.min(...gaps);
        });
      // Parts that touch slide or turn on each other.
      const apart = at((each) => each < depth)
        .map((other) => [other, gapTo(other)])
        .filter(([, gapM]) => gapM > GRAIN_M);
      const others = apart.map(([other]) => other);
      return { parts: own, others, leastM: apart.map(([, gapM]) => gapM / 2), shapes: setOf(others) };
    });
  }

  /** Why the robot must not stand there. */
  problemAt(pose: SweepPose): string | undefined {
    const outside = SWEEP_AXES.find(
      (axis) =>
        pose[axis] < (this.#limits[axis]?.lower ?? 0) - 1e-9 || pose[axis] > (this.#limits[axis]?.upper ?? 0) + 1e-9,
    );
    return outside ? `the ${outside.replace('_', ' ')} is beyond its limit` : this.#contactAt(pose, this.clearanceM);
  }

  /** Why it must not move from one pose to another. Wrist joints that move together are not in step, so any may finish first. */
  problemBetween(from: Stand, to: Stand, clearanceM = this.clearanceM): string | undefined {
    const stops = [from, ...this.route(from, to)];
    const moves = stops.slice(1).flatMap((end, i) => {
      const moving = SWEEP_AXES.filter((axis) => end[axis] !== stops[i][axis]);
      const corners = moving.length > 1 ? moving.map((axis) => ({ ...stops[i], [axis]: end[axis] })) : [];
      return [
        [stops[i], end],
        ...corners.flatMap((corner) => [
          [stops[i], corner],
          [corner, end],
        ]),
      ];
    });
    for (const [start, end] of moves) {
      const steps = Math.ceil(largest(start, end, PATH_STEPS));
      for (let step = 1; step <= steps; step++) {
        const problem = this.#contactAt(
          { ...start, ...sweepPose((axis) => start[axis] + (step / steps) * (end[axis] - start[axis])) },
          clearanceM,
        );
        if (problem) return `on the way there ${problem}`;
      }
    }
    return undefined;
  }

  secondsBetween(from: Stand, to: Stand): number {
    const stops = [from, ...this.route(from, to)];
    return PER_POSE_S + sum(stops.slice(1).map((stop, i) => largest(stops[i], stop, SPEEDS)));
  }

  #contactAt(pose: SweepPose, clearanceM: number): string | undefined {
    const placed = this.body.placed(pose);
    for (const carried of this.#carried) {
      const low = carried.parts.find(
        ({ index }) =>
          placed[index].pose[11] + extentAlong(placed[index].shape, vectorAt(placed[index].pose, 8))[0] < clearanceM,
      );
      const problem = low
        ? `${this.body.parts[low.index].link} meets the floor`
        : this.#strikes(carried, placed, clearanceM);
      if (problem) return problem;
    }
    return undefined;
  }

  #strikes(
    { parts, others, leastM, shapes }: Carried,
    placed: readonly PlacedShape[],
    clearanceM: number,
  ): string | undefined {
    const nearest = shapes.nearest(
      pointsOf(parts, placed),
      others.map((index) => placed[index].pose),
      clearanceM,
    );
    const first = nearest.shapes.findIndex((shape, i) => shape >= 0 && nearest.values[i] < leastM[shape]);
    let passed = 0;
    const own = first < 0 ? undefined : parts.find(({ points }) => (passed += points.length) > first);
    return own && `${this.body.parts[own.index].link} meets ${this.body.parts[others[nearest.shapes[first]]].link}`;
  }
}

const evenly = (from: number, to: number, steps: number): number[] =>
  Array.from({ length: steps }, (_, step) => from + (steps > 1 ? (step / (steps - 1)) * (to - from) : 0));

/** Back and forth, so that one joint moves one step at a time. It starts high, where the wrist is clear of the base. */
export function gridPoses(settings: SweepSettings): SweepPose[] {
  const [wrist_pitch, wrist_roll] = [settings.pitchDeg * DEGREE, settings.rollDeg * DEGREE];
  const arms = evenly(settings.armFromM, settings.armToM, settings.armSteps);
  const yaws = evenly(settings.yawFromDeg * DEGREE, settings.yawToDeg * DEGREE, settings.yawSteps);
  const lifts = evenly(settings.liftToM, settings.liftFromM, settings.liftSteps);
  const rows = lifts.flatMap((lift, i) => (i % 2 ? arms.toReversed() : arms).map((arm) => ({ lift, arm })));
  return rows.flatMap((row, i) =>
    (i % 2 ? yaws.toReversed() : yaws).map((wrist_yaw) => ({ ...row, wrist_yaw, wrist_pitch, wrist_roll })),
  );
}

/** A robot at rest may be tucked in closer than the sweep's clearance, so its way out need only not touch. */
const LEAVING_CLEARANCE_M = 0.001;

/** With a `start`, only the poses that are left, on a route from where the robot stands. */
export function planSweep(
  checker: SweepChecker,
  settings: SweepSettings,
  start?: { from: Stand; isDone(pose: SweepPose): boolean },
  progress?: (fraction: number) => void,
): SweepPlan {
  const plan: SweepPlan = { poses: [], refused: [], durationS: 0 };
  const wanted = gridPoses(settings).filter((pose) => !start?.isDone(pose));
  const others = start?.from.others;
  wanted.forEach((pose, index) => {
    progress?.(index / wanted.length);
    const [last, to] = [plan.poses.at(-1), { ...pose, others }];
    const from = last ? { ...last, others } : (start?.from ?? to);
    const reason = checker.problemAt(to) ?? checker.problemBetween(from, to, last ? undefined : LEAVING_CLEARANCE_M);
    if (reason) return void plan.refused.push({ pose, reason });
    plan.poses.push(pose);
    plan.durationS += checker.secondsBetween(from, to);
  });
  return plan;
}
