// One shape in its own frame, centred on its bounding box. Its record is written by ../shape-set.ts.
import { V } from './lanes';
import { meshGap2, meshHit, meshHolds, Search } from './mesh';

export const SHAPE_BYTES: usize = 32;

const enum Kind {
  Box,
  Cylinder,
  Sphere,
  Mesh,
}

/** Half sizes along x, y and z come first. A negative padding switches its test off. */
export class Shape {
  @inline static radius(shape: usize): f32 {
    return load<f32>(shape, 12);
  }
  @inline static padding(shape: usize): f32 {
    return load<f32>(shape, 16);
  }
  @inline static shadowPadding(shape: usize): f32 {
    return load<f32>(shape, 20);
  }
  @inline static kind(shape: usize): i32 {
    return load<i32>(shape, 24);
  }
  @inline static tree(shape: usize): usize {
    return load<usize>(shape, 28);
  }
}

/** The signed distance to a box, given by how much the point exceeds each half size. */
function beyond(x: f32, y: f32, z: f32): f32 {
  const outside = V.length2(V.max(f32x4(x, y, z, 0), V.of(0)));
  return outside > 0 ? sqrt(outside) : max(x, max(y, z));
}

/** Negative inside. For a mesh, that of its bounding box. */
function primitiveDistance(shape: usize, x: f32, y: f32, z: f32): f32 {
  const kind = Shape.kind(shape),
    overZ = abs(z) - load<f32>(shape, 8);
  if (kind === Kind.Sphere) return sqrt(x * x + y * y + z * z) - load<f32>(shape);
  if (kind === Kind.Cylinder) return beyond(sqrt(x * x + y * y) - load<f32>(shape), -Infinity, overZ);
  return beyond(abs(x) - load<f32>(shape), abs(y) - load<f32>(shape, 4), overZ);
}

/** Negative inside. Where it is over `limit`, any value from `limit` up to it. */
export function distanceTo(shape: usize, x: f32, y: f32, z: f32, limit: f32): f32 {
  const bound = primitiveDistance(shape, x, y, z);
  if (Shape.kind(shape) !== Kind.Mesh || bound >= max<f32>(limit, 0)) return bound;
  if (bound < 0 && meshHolds(Shape.tree(shape), x, y, z))
    return -sqrt(meshGap2(Shape.tree(shape), x, y, z, Infinity, 0));
  const limit2 = limit * limit,
    gap2 = meshGap2(Shape.tree(shape), x, y, z, limit2, 0);
  return gap2 < limit2 ? sqrt(gap2) : abs(limit);
}

export function isWithin(shape: usize, x: f32, y: f32, z: f32, padding: f32): bool {
  const bound = primitiveDistance(shape, x, y, z);
  if (Shape.kind(shape) !== Kind.Mesh || bound > padding) return bound <= padding;
  const padding2 = padding * padding;
  if (meshGap2(Shape.tree(shape), x, y, z, padding2 + 1e-9, padding2) <= padding2) return true;
  return bound < -padding && meshHolds(Shape.tree(shape), x, y, z);
}

/** The part of a ray that is inside a primitive; empty when `enters` exceeds `leaves`. */
let enters: f32 = 0,
  leaves: f32 = 0;

function clipToSlab(origin: f32, direction: f32, half: f32): void {
  const a = (-half - origin) / (direction + <f32>1e-30),
    b = (half - origin) / (direction + <f32>1e-30);
  enters = max(enters, min(a, b));
  leaves = min(leaves, max(a, b));
}

function clipToBall(origin: v128, direction: v128, radius: f32): void {
  const a = V.length2(direction) + <f32>1e-20,
    products = V.mul(origin, direction);
  const middle =
    -(f32x4.extract_lane(products, 0) + f32x4.extract_lane(products, 1) + f32x4.extract_lane(products, 2)) / a;
  const spare = radius * radius - V.length2(V.add(origin, V.mul(V.of(middle), direction)));
  enters = spare < 0 ? Infinity : max(enters, middle - sqrt(spare / a));
  leaves = spare < 0 ? 0 : min(leaves, middle + sqrt(spare / a));
}

function clipToBox(shape: usize, origin: v128, direction: v128, padding: f32, far: f32): void {
  enters = 0;
  leaves = far;
  clipToSlab(f32x4.extract_lane(origin, 0), f32x4.extract_lane(direction, 0), load<f32>(shape) + padding);
  clipToSlab(f32x4.extract_lane(origin, 1), f32x4.extract_lane(direction, 1), load<f32>(shape, 4) + padding);
  clipToSlab(f32x4.extract_lane(origin, 2), f32x4.extract_lane(direction, 2), load<f32>(shape, 8) + padding);
}

/** A t below `far` at which origin + t direction meets the shape, or `far`. */
export function hitOf(shape: usize, origin: v128, direction: v128, far: f32, search: Search): f32 {
  const kind = Shape.kind(shape);
  if (kind === Kind.Mesh) return meshHit(Shape.tree(shape), origin, direction, far, search);
  clipToBox(shape, origin, direction, 0, far);
  const across = f32x4(1, 1, kind === Kind.Sphere ? 1 : 0, 0);
  if (kind !== Kind.Box) clipToBall(V.mul(origin, across), V.mul(direction, across), load<f32>(shape));
  return enters <= leaves ? enters : far;
}

/** Rays that miss a padded shape by less than this count as meeting it. */
const GRAZE_M: f32 = 0.0005;

/** Whether the segment from `origin` to `origin + direction` comes within `padding` of the shape. */
export function isCrossed(shape: usize, origin: v128, direction: v128, padding: f32): bool {
  if (hitOf(shape, origin, direction, 1, Search.Any) < 1) return true;
  if (padding === 0) return false;
  clipToBox(shape, origin, direction, padding, 1);
  const perMetre = <f32>1 / sqrt(V.length2(direction));
  // No step is longer than the clearance, so none can jump over the shape.
  for (let t = enters; t <= leaves;) {
    const at = V.add(origin, V.mul(V.of(t), direction));
    const clearance =
      distanceTo(
        shape,
        f32x4.extract_lane(at, 0),
        f32x4.extract_lane(at, 1),
        f32x4.extract_lane(at, 2),
        padding + <f32>0.1,
      ) - padding;
    if (!(clearance >= GRAZE_M)) return true;
    t += max<f32>(clearance * perMetre, 1e-6);
  }
  return false;
}
