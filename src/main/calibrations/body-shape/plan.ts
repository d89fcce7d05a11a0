import {
  SWEEP_AXES,
  sweepPose,
  type Stand,
  type SweepAxis,
  type SweepPlan,
  type SweepPose,
} from '../../../shared/body-shape/sweep';
import { InputError } from '../../../shared/errors';
import { transformPoint } from '../../../shared/pose';
import type { SweepSettings } from '../../../shared/settings/body-shape';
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

const largest = (from: SweepPose, to: SweepPose, unit: SweepPose): number =>
  Math.max(...SWEEP_AXES.map((axis) => Math.abs(to[axis] - from[axis]) / unit[axis]));

/** The stops on the way from one pose to another, that one included. */
export type Route = (from: Stand, to: Stand) => Stand[];

/** Parts that one axis carries, and the parts nearer the base that they could strike. */
interface Carried {
  parts: { index: number; points: Vec3[] }[];
  others: number[];
  shapes: ShapeSet;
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
    const carrying = (own: Carried['parts'], others: number[]): Carried => ({
      parts: own,
      others,
      shapes: new ShapeSet(
        workspace,
        others.map((index) => ({ shape: parts[index].shape })),
      ),
    });
    // With the arm half out at half height, parts that touch are those that slide or turn on each other.
    const open = sweepPose((axis) =>
      axis === 'lift' || axis === 'arm' ? Math.min(1, this.#limits[axis]?.upper ?? 0) / 2 : 0,
    );
    this.#carried = SWEEP_AXES.map((_, depth) => {
      const own = at((each) => each === depth).map((index) => ({
        index,
        points: surfacePoints(parts[index].shape, SURFACE_STEP_M),
      }));
      const apart = at((each) => each < depth).filter((other) =>
        workspace.scoped(() => !this.#strikes(carrying(own, [other]), body.placed(open), 2 * SURFACE_STEP_M)),
      );
      return carrying(own, apart);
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
    { parts, others, shapes }: Carried,
    placed: ReturnType<SweepRobot['placed']>,
    clearanceM: number,
  ): string | undefined {
    const xyz = new Float32Array(3 * sum(parts.map(({ points }) => points.length)));
    let length = 0;
    for (const { index, points } of parts)
      for (const point of points) for (const value of transformPoint(placed[index].pose, point)) xyz[length++] = value;
    const nearest = shapes.nearest(
      xyz,
      others.map((index) => placed[index].pose),
      clearanceM,
    ).shapes;
    const first = nearest.findIndex((shape) => shape >= 0);
    let passed = 0;
    const own = first < 0 ? undefined : parts.find(({ points }) => (passed += points.length) > first);
    return own && `${this.body.parts[own.index].link} meets ${this.body.parts[others[nearest[first]]].link}`;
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
