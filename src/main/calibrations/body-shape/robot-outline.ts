import type { Point2 } from '../../../shared/body-shape/outline';
import { jointsFromAxes, jointsOfAxis, type Stand, type SweepAxis } from '../../../shared/body-shape/sweep';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import { compose, fromTranslation, IDENTITY, transformPoint, withTranslation, type Pose } from '../../../shared/pose';
import type { PlacedShape, Shape } from '../../../shared/solid';
import { vectorAt, ZERO, type Vec3 } from '../../../shared/vector';
import { sum } from '../../numerics/statistics';
import { verticesOf } from '../../robot/extent';
import type { Joint, Robot } from '../../robot/model';
import { placeParts, type Part } from '../../robot/parts';
import { convexHull, hullFromAbove } from './hull';

const SIDES = 64;

/** A polygon round a circle, so that nothing of the circle is cut off. */
const ring = (radius: number, z: number): Vec3[] =>
  Array.from({ length: SIDES }, (_, side) => {
    const [angle, reach] = [(2 * Math.PI * side) / SIDES, radius / Math.cos(Math.PI / SIDES)];
    return [reach * Math.cos(angle), reach * Math.sin(angle), z];
  });

function cornersOf(shape: Shape): Vec3[] {
  if (shape.kind === 'mesh') {
    const xyz = verticesOf(shape);
    return Array.from({ length: xyz.length / 3 }, (_, index) => vectorAt(xyz, 3 * index));
  }
  if (shape.kind === 'sphere') return ring(shape.radius, 0);
  if (shape.kind === 'cylinder') return [-0.5, 0.5].flatMap((end) => ring(shape.radius, end * shape.length));
  return Array.from({ length: 8 }, (_, corner) =>
    vectorAt(
      shape.size.map((side, axis) => side * (((corner >> axis) & 1) - 0.5)),
      0,
    ),
  );
}

/** A robot's description at the poses of a sweep, in base_footprint. */
export class SweepRobot {
  readonly #names: string[];
  /** By part and orientation, about the part's origin: most parts only slide. */
  readonly #hulls: Map<string, Point2[]>[];

  /** `floor` places a link above the floor as measured; without it the description's own footprint, or root, is the floor. */
  constructor(
    readonly robot: Robot,
    readonly parts: readonly Part[],
    private readonly floor?: { link: string; T_footprint_link: Pose },
  ) {
    this.#names = robot.joints.filter(({ type }) => type !== 'fixed').map(({ name }) => name);
    this.#hulls = parts.map(() => new Map());
  }

  jointsAt(pose: Stand): Record<string, number> {
    return { ...pose.others, ...jointsFromAxes(pose, this.#names) };
  }

  /** Of all its joints together. Undefined for an axis that the robot lacks. */
  limitsOf(axis: SweepAxis): { lower: number; upper: number } | undefined {
    const limits = this.jointsOf(axis).map(({ limit }) => limit ?? { lower: -Infinity, upper: Infinity });
    return limits.length
      ? { lower: sum(limits.map(({ lower }) => lower)), upper: sum(limits.map(({ upper }) => upper)) }
      : undefined;
  }

  jointsOf(axis: SweepAxis): Joint[] {
    const names = jointsOfAxis(axis, this.#names);
    return this.robot.joints.filter(({ name }) => names.includes(name));
  }

  placed(pose: Stand): PlacedShape[] {
    const { link = BASE_FOOTPRINT, T_footprint_link = IDENTITY } = this.floor ?? {};
    const shapes = placeParts(this.robot, this.parts, link, this.jointsAt(pose));
    return this.floor
      ? shapes.map(({ shape, pose: own }) => ({ shape, pose: compose(T_footprint_link, own) }))
      : shapes;
  }

  /** The convex hull of every part, from above. */
  hullAt(pose: Stand): Point2[] {
    const xyz: number[] = [];
    this.placed(pose).forEach(({ shape, pose: T }, index) => {
      const turn = shape.kind === 'sphere' ? fromTranslation(ZERO) : withTranslation(T, ZERO);
      const key = turn
        .slice(0, 7)
        .map((value) => Math.round(value * 1e4))
        .join();
      const hull =
        this.#hulls[index].get(key) ??
        hullFromAbove(cornersOf(shape).flatMap((corner) => transformPoint(turn, corner)));
      this.#hulls[index].set(key, hull);
      for (const [x, y] of hull) xyz.push(x + T[3], y + T[7], 0);
    });
    return xyz.length ? hullFromAbove(xyz) : convexHull([]);
  }
}
