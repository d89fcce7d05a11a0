import { compose, fromTranslation, fromXyzRpy, type Pose } from './pose';
import { ZERO, vectorAt, type Vec3 } from './vector';

/** A URDF primitive, centred on its own origin. A cylinder's axis is z. */
export type Primitive =
  | { kind: 'box'; size: Vec3 }
  | { kind: 'cylinder'; radius: number; length: number }
  | { kind: 'sphere'; radius: number };

/** A primitive placed in some frame. */
export interface Solid {
  shape: Primitive;
  pose: Pose;
}

/** Triangles of nine numbers each, in metres. Meshes with the same `id` are the same. */
export interface Mesh {
  kind: 'mesh';
  id: string;
  triangles: Float32Array;
}

export type Shape = Primitive | Mesh;

/** A primitive or a mesh, placed in some frame. */
export interface PlacedShape {
  shape: Shape;
  pose: Pose;
}

export function boundingRadius(shape: Primitive): number {
  if (shape.kind === 'box') return Math.hypot(...shape.size) / 2;
  return shape.kind === 'cylinder' ? Math.hypot(shape.radius, shape.length / 2) : shape.radius;
}

export interface Bounds {
  centre: Vec3;
  /** Half the size of the bounding box, and the radius of a sphere about its centre. */
  half: Vec3;
  radius: number;
}

const measured = new WeakMap<Mesh, Bounds>();

function meshBounds({ triangles }: Mesh): Bounds {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  for (let i = 0; i < triangles.length; i++) {
    low[i % 3] = Math.min(low[i % 3], triangles[i]);
    high[i % 3] = Math.max(high[i % 3], triangles[i]);
  }
  const [centre, half] = [1, -1].map((sign) =>
    vectorAt(
      high.map((value, axis) => (value + sign * low[axis]) / 2),
      0,
    ),
  );
  let radius2 = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    radius2 = Math.max(
      radius2,
      (triangles[i] - centre[0]) ** 2 + (triangles[i + 1] - centre[1]) ** 2 + (triangles[i + 2] - centre[2]) ** 2,
    );
  }
  return { centre, half, radius: Math.sqrt(radius2) };
}

export function boundsOf(shape: Shape): Bounds {
  if (shape.kind === 'mesh') {
    const bounds = measured.get(shape) ?? meshBounds(shape);
    measured.set(shape, bounds);
    return bounds;
  }
  const radius = boundingRadius(shape);
  if (shape.kind === 'box')
    return { centre: ZERO, half: [shape.size[0] / 2, shape.size[1] / 2, shape.size[2] / 2], radius };
  return {
    centre: ZERO,
    half: [shape.radius, shape.radius, shape.kind === 'sphere' ? radius : shape.length / 2],
    radius,
  };
}

/** Solids of frame b, as frame a sees them. */
export function placeSolids(T_a_b: Pose, solids: readonly Solid[]): Solid[] {
  return solids.map(({ shape, pose }) => ({ shape, pose: compose(T_a_b, pose) }));
}

export function box(size: Vec3, centre: Vec3, yaw = 0): Solid {
  return { shape: { kind: 'box', size }, pose: fromXyzRpy(centre, [0, 0, yaw]) };
}

export function cylinder(radius: number, length: number, centre: Vec3): Solid {
  return { shape: { kind: 'cylinder', radius, length }, pose: fromTranslation(centre) };
}
