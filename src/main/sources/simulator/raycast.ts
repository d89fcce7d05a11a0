import { invert, translationOf } from '../../../shared/pose';
import { boundingRadius, type Primitive, type Solid } from '../../../shared/solid';
import { norm, type Vec3 } from '../../../shared/vector';

/** The distances between which a ray is inside a solid; empty when `near` exceeds `far`. */
interface Span {
  near: number;
  far: number;
}

function clipToSlab(span: Span, origin: number, direction: number, halfWidth: number): void {
  const a = (-halfWidth - origin) / direction;
  const b = (halfWidth - origin) / direction;
  span.near = Math.max(span.near, a < b ? a : b);
  span.far = Math.min(span.far, a < b ? b : a);
}

/** Clips to where a t² + 2 b t + c is not positive. */
function clipToQuadric(span: Span, a: number, b: number, c: number): void {
  const root = Math.sqrt(b * b - a * c);
  span.near = Math.max(span.near, (-b - root) / a);
  span.far = Math.min(span.far, (-b + root) / a);
}

function clip(span: Span, shape: Primitive, o: Vec3, x: number, y: number, z: number): void {
  if (shape.kind === 'box') {
    clipToSlab(span, o[0], x, shape.size[0] / 2);
    clipToSlab(span, o[1], y, shape.size[1] / 2);
    clipToSlab(span, o[2], z, shape.size[2] / 2);
  } else if (shape.kind === 'cylinder') {
    // The tiny term serves a ray along the axis.
    clipToQuadric(span, x * x + y * y + 1e-30, o[0] * x + o[1] * y, o[0] ** 2 + o[1] ** 2 - shape.radius ** 2);
    clipToSlab(span, o[2], z, shape.length / 2);
  } else {
    clipToQuadric(span, 1, o[0] * x + o[1] * y + o[2] * z, o[0] ** 2 + o[1] ** 2 + o[2] ** 2 - shape.radius ** 2);
  }
}

/**
 * Shortens each of `ranges` to its ray's first hit. Rays start at the origin of the solids' frame; a solid that holds
 * the origin, such as the sensor's own housing, is not seen.
 */
export function castRays(directions: Float32Array, solids: readonly Solid[], ranges: Float32Array): void {
  const span: Span = { near: 0, far: 0 };
  for (const { shape, pose } of solids) {
    const T = invert(pose);
    const origin = translationOf(T);
    const [cx, cy, cz] = translationOf(pose);
    // Rays outside the cone round the bounding sphere cannot hit.
    const tangentSquared = norm(origin) ** 2 - boundingRadius(shape) ** 2;
    const leastReach = tangentSquared > 0 ? Math.sqrt(tangentSquared) : -Infinity;
    for (let ray = 0; ray < ranges.length; ray++) {
      const x = directions[3 * ray];
      const y = directions[3 * ray + 1];
      const z = directions[3 * ray + 2];
      if (x * cx + y * cy + z * cz < leastReach) continue;
      span.near = -Infinity;
      span.far = ranges[ray];
      clip(
        span,
        shape,
        origin,
        T[0] * x + T[1] * y + T[2] * z,
        T[4] * x + T[5] * y + T[6] * z,
        T[8] * x + T[9] * y + T[10] * z,
      );
      if (span.near > 0 && span.near < span.far) ranges[ray] = span.near;
    }
  }
}
