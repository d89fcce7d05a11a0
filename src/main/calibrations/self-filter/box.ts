import { compose, IDENTITY, invert, translationOf, type Pose } from '../../../shared/pose';
import type { BodyBox } from '../../../shared/self-filter';
import { add, scale, subtract, vectorAt, type Vec3 } from '../../../shared/vector';
import { extentAlong } from '../../robot/extent';
import type { Part } from '../../robot/parts';
import { isUsed, type Rules } from './rules';

/** The box round a robot, from its links' poses in the root frame. */
export class BoxFinder {
  readonly #parts: readonly Part[];
  readonly #links: readonly string[];
  readonly #tolerance: Vec3;
  /** Most parts only slide, so their reach along each axis is measured again only once they have turned. */
  readonly #measured = new Map<Part, { pose: Pose; extents: [number, number][] }>();

  constructor(parts: readonly Part[], links: readonly string[], { setup, settings }: Rules) {
    this.#parts = settings.boxShapes ? parts.filter((part) => isUsed(part, setup, setup.ignoredBox)) : [];
    const listed = [...(setup.ignored ?? []), ...(setup.ignoredBox ?? [])];
    // Frames without a shape, such as one on the floor, count only where there is nothing else to go by.
    this.#links = this.#parts.length
      ? []
      : links.filter((link) => !listed.includes(link) && (!setup.only?.length || setup.only.includes(link)));
    this.#tolerance = [settings.boxToleranceXM, settings.boxToleranceYM, settings.boxToleranceZM];
  }

  /** Holds the robot in every one of the stances. */
  around(frame: string, stances: readonly { links: ReadonlyMap<string, Pose>; T_root_frame: Pose }[]): BodyBox {
    const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
    const include = (pose: Pose, extents?: [number, number][]): void =>
      translationOf(pose).forEach((value, axis) => {
        low[axis] = Math.min(low[axis], value + (extents?.[axis][0] ?? 0));
        high[axis] = Math.max(high[axis], value + (extents?.[axis][1] ?? 0));
      });
    for (const { links, T_root_frame } of stances) {
      const T_frame_root = invert(T_root_frame);
      for (const link of this.#links) include(compose(T_frame_root, links.get(link) ?? IDENTITY));
      for (const part of this.#parts) {
        const pose = compose(T_frame_root, links.get(part.link) ?? IDENTITY, part.origin);
        include(pose, this.#extentsOf(part, pose));
      }
    }
    if (low[0] > high[0]) include(IDENTITY);
    const [lo, hi] = [vectorAt(low, 0), vectorAt(high, 0)];
    return { frame, min: subtract(lo, scale(this.#tolerance, 0.5)), size: add(subtract(hi, lo), this.#tolerance) };
  }

  #extentsOf(part: Part, pose: Pose): [number, number][] {
    const last = this.#measured.get(part);
    if (last?.pose.every((value, i) => i % 4 === 3 || Math.abs(value - pose[i]) < 1e-6)) return last.extents;
    const extents = [0, 4, 8].map((row) => extentAlong(part.shape, vectorAt(pose, row)));
    this.#measured.set(part, { pose, extents });
    return extents;
  }
}
