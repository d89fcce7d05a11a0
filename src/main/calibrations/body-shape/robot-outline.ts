import type { Point2 } from '../../../shared/body-shape/outline';
import { jointsFromAxes, jointsOfAxis, type Stand, type SweepAxis } from '../../../shared/body-shape/sweep';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import { compose, IDENTITY, type Pose } from '../../../shared/pose';
import type { PlacedShape, Primitive, Shape } from '../../../shared/solid';
import { vectorAt, type Vec3 } from '../../../shared/vector';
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

function cornersOf(shape: Primitive): Vec3[] {
  if (shape.kind === 'sphere') return ring(shape.radius, 0);
  if (shape.kind === 'cylinder') return [-0.5, 0.5].flatMap((end) => ring(shape.radius, end * shape.length));
  return Array.from({ length: 8 }, (_, corner) =>
    vectorAt(
      shape.size.map((side, axis) => side * (((corner >> axis) & 1) - 0.5)),
      0,
    ),
  );
}

function turnedHull(shape: Shape, T: Pose): Point2[] {
  const xyz = shape.kind === 'mesh' ? verticesOf(shape) : cornersOf(shape).flat();
  const turned = new Float64Array(xyz.length);
  for (let i = 0; i < xyz.length; i += 3) {
    turned[i] = T[0] * xyz[i] + T[1] * xyz[i + 1] + T[2] * xyz[i + 2];
    turned[i + 1] = T[4] * xyz[i] + T[5] * xyz[i + 1] + T[6] * xyz[i + 2];
  }
  return hullFromAbove(turned);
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
      const turn = shape.kind === 'sphere' ? IDENTITY : T;
      const key = [0, 1, 2, 4, 5, 6].map((at) => Math.round(turn[at] * 1e4)).join();
      const hull = this.#hulls[index].get(key) ?? turnedHull(shape, turn);
      this.#hulls[index].set(key, hull);
      for (const point of hull) xyz.push(point[0] + T[3], point[1] + T[7], 0);
    });
    return xyz.length ? hullFromAbove(xyz) : convexHull([]);
  }
}
