import { compose, fromTranslation, fromXyzRpy, type Pose } from './pose';
import type { Vec3 } from './vector';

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
