import type { PointRecords } from '../../shared/cloud';
import { compose, fromTranslation, IDENTITY, invert, translationOf, type Pose } from '../../shared/pose';
import { boundsOf, type Mesh, type Shape } from '../../shared/solid';
import { norm, scale, type Vec3 } from '../../shared/vector';
import { buildMeshTree } from './mesh-tree';
import type { Workspace } from './workspace';

/** A shape and what is asked of it. A test whose padding is left out is not made. */
export interface ShapeTest {
  shape: Shape;
  /** About the centre of its bounding box. */
  scale?: number;
  paddingM?: number;
  shadowPaddingM?: number;
}

/** A scan as the kernels take it. Ranges are measured from the sensor, which need not be the origin of the points. */
export interface Rays {
  points: PointRecords;
  T_sensor_points?: Pose;
  minRangeM?: number;
  maxRangeM?: number;
  /** Farther points skip the shadow test. */
  maxShadowM?: number;
}

/** For each point, the number of a shape (-1 for none) and a measure of it. */
export interface ShapeAnswers {
  shapes: Int32Array;
  values: Float32Array;
}

const KINDS = ['box', 'cylinder', 'sphere', 'mesh'];
const SHAPE_WORDS = 8;
const PLACEMENT_WORDS = 16;
/** As in kernels/cube-map.ts. */
const CUBE_CELLS = 6 * 32 * 32;
/** Poses between two given ones. Over a tenth of a second, 32 steps leave a millimetre at 0.6 m/s. */
const MOMENTS = 32;

const trees = new WeakMap<Mesh, Map<number, Int32Array>>();

function treeOf(mesh: Mesh, centre: Vec3, factor: number): Int32Array {
  const byFactor = trees.get(mesh) ?? new Map<number, Int32Array>();
  const tree =
    byFactor.get(factor) ?? buildMeshTree(mesh.triangles.map((value, i) => factor * (value - centre[i % 3])));
  trees.set(mesh, byFactor.set(factor, tree));
  return tree;
}

/** Copies the points into the workspace, unless they are there, and gives the kernels' leading arguments. */
function rayArguments(workspace: Workspace, rays: Rays, reachM: number): number[] {
  const { points, T_sensor_points = IDENTITY, minRangeM = 0, maxRangeM = Infinity, maxShadowM = Infinity } = rays;
  const frame = workspace.floats(16);
  frame.set(compose(T_sensor_points, fromTranslation(points.origin)));
  frame.set([minRangeM ** 2, maxRangeM ** 2, reachM ** 2, maxShadowM > 0 ? maxShadowM ** 2 : -1], 12);
  let { bytes } = points;
  if (bytes.buffer !== frame.buffer)
    (bytes = workspace.bytes((points.count + 4) * points.strideBytes)).set(
      points.bytes.subarray(0, points.count * points.strideBytes),
    );
  return [bytes.byteOffset + points.xyzOffset, points.count, points.strideBytes, frame.byteOffset];
}

/** Labels the points inside a box of this size about the origin of its own frame. */
export function labelByBox(workspace: Workspace, rays: Rays, T_box_points: Pose, size: Vec3): Uint8Array {
  return workspace.scoped(() => {
    const [box, labels] = [workspace.floats(16), workspace.bytes(rays.points.count)];
    box.set(compose(T_box_points, fromTranslation(rays.points.origin)));
    box.set(scale(size, 0.5), 12);
    workspace.kernels.labelByBox(...rayArguments(workspace, rays, 0), box.byteOffset, labels.byteOffset);
    return labels.slice();
  });
}

/**
 * Primitives and meshes, concave ones too, that points and rays are tested against exactly. It lives in the workspace's
 * current scope. Each query gives `T_sensor_shape` for every shape.
 */
export class ShapeSet {
  readonly #workspace: Workspace;
  readonly #records: Float32Array;
  readonly #count: number;
  readonly #centres: Pose[];

  constructor(workspace: Workspace, tests: readonly ShapeTest[]) {
    this.#workspace = workspace;
    this.#count = tests.length;
    const records = (this.#records = workspace.floats(SHAPE_WORDS * tests.length));
    const words = new Int32Array(records.buffer, records.byteOffset, records.length);
    this.#centres = tests.map(({ shape, scale: factor = 1, paddingM = -1, shadowPaddingM = -1 }, index) => {
      const { centre, half, radius } = boundsOf(shape);
      records.set([...scale(half, factor), radius * factor + 1e-4, paddingM, shadowPaddingM], SHAPE_WORDS * index);
      const source = shape.kind === 'mesh' ? treeOf(shape, centre, factor) : [];
      const tree = workspace.integers(source.length);
      tree.set(source);
      words.set([KINDS.indexOf(shape.kind), tree.byteOffset], SHAPE_WORDS * index + 6);
      return fromTranslation(centre);
    });
  }

  /**
   * A `Cause` for each point. `poses` are evenly spaced over the scan, and `phases` says from 0 to 1 when each point
   * was measured; without it there must be one set of poses.
   */
  label(rays: Rays, poses: readonly (readonly Pose[])[], phases?: Float32Array): Uint8Array {
    const workspace = this.#workspace;
    const { count } = rays.points;
    return workspace.scoped(() => {
      const moments = workspace.bytes(count).fill(0);
      const moving = phases && poses.length > 1;
      if (moving)
        for (let i = 0; i < count; i++) moments[i] = phases[i] > 0 ? Math.min(MOMENTS - 1, phases[i] * MOMENTS) : 0;
      const { shapes, placements, cones, reachM } = this.#place(poses, moving ? MOMENTS : 1);
      const labels = workspace.bytes(count);
      const cells = workspace.integers(CUBE_CELLS * Math.ceil(this.#count / 32)).fill(0).byteOffset;
      workspace.kernels.markCells(...shapes, placements, moving ? MOMENTS : 1, cells);
      const leading = rayArguments(workspace, rays, reachM);
      workspace.kernels.labelByShapes(
        ...leading,
        moments.byteOffset,
        ...shapes,
        placements,
        cones,
        cells,
        labels.byteOffset,
      );
      return labels.slice();
    });
  }

  /** Signed distances, negative inside, for the points within `limitM` of a shape. */
  nearest(xyz: Float32Array, poses: readonly Pose[], limitM: number): ShapeAnswers {
    return this.#ask('nearestShapes', xyz, poses, limitM);
  }

  /** The multiple of each direction at which it first meets a shape that casts a shadow; infinity if it meets none. */
  cast(directions: Float32Array, poses: readonly Pose[]): ShapeAnswers {
    return this.#ask('firstHits', directions, poses);
  }

  #ask(
    kernel: 'nearestShapes' | 'firstHits',
    xyz: Float32Array,
    poses: readonly Pose[],
    limitM?: number,
  ): ShapeAnswers {
    const workspace = this.#workspace;
    return workspace.scoped(() => {
      const count = xyz.length / 3;
      const [input, values, numbers] = [
        workspace.floats(xyz.length),
        workspace.floats(count),
        workspace.integers(count),
      ];
      input.set(xyz);
      const { shapes, placements, cones } = this.#place([poses], 1);
      workspace.kernels[kernel](
        input.byteOffset,
        count,
        ...shapes,
        placements,
        limitM ?? cones,
        values.byteOffset,
        numbers.byteOffset,
      );
      return { shapes: numbers.slice(), values: values.slice() };
    });
  }

  #place(
    poses: readonly (readonly Pose[])[],
    moments: number,
  ): { shapes: number[]; placements: number; cones: number; reachM: number } {
    const [workspace, records, size] = [this.#workspace, this.#records, PLACEMENT_WORDS * this.#count];
    let reachM = 0;
    const knots = poses.map((set) => {
      const knot = new Float32Array(size);
      set.forEach((pose, index) => {
        const centred = compose(pose, this.#centres[index]);
        const [at, centre] = [SHAPE_WORDS * index, translationOf(centred)];
        knot.set(invert(centred), PLACEMENT_WORDS * index);
        knot.set(centre, PLACEMENT_WORDS * index + 12);
        if (records[at + 4] >= 0) reachM = Math.max(reachM, norm(centre) + records[at + 3] + records[at + 4]);
      });
      return knot;
    });
    const [placements, cones] = [workspace.floats(size * moments), workspace.floats(this.#count * moments)];
    for (let moment = 0; moment < moments; moment++) {
      // The poses are so close together that blending their matrices keeps them rigid.
      const along = ((moment + 0.5) / moments) * (knots.length - 1);
      const [before, after, share] = [knots[Math.floor(along)], knots[Math.ceil(along)], along % 1];
      for (let i = 0; i < size; i++) placements[moment * size + i] = before[i] + share * (after[i] - before[i]);
    }
    const shapes = [records.byteOffset, this.#count];
    workspace.kernels.settleShadows(...shapes, placements.byteOffset, moments);
    workspace.kernels.fitCones(...shapes, placements.byteOffset, moments, cones.byteOffset);
    return { shapes, placements: placements.byteOffset, cones: cones.byteOffset, reachM };
  }
}
