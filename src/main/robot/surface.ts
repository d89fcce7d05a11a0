import type { Primitive, Shape } from '../../shared/solid';
import { add, norm, scale, subtract, vectorAt, type Vec3 } from '../../shared/vector';

const evenly = (count: number): number[] => Array.from({ length: count + 1 }, (_, step) => step / count);
/** Keeps a mesh in millimetres that was taken for metres from costing minutes. */
const MAX_STEPS = 200;

/** Patches that map the unit square onto the surface, each with the length of its two sides. */
type Patch = [at: (u: number, v: number) => Vec3, uM: number, vM: number];

function primitivePatches(shape: Primitive): Patch[] {
  if (shape.kind === 'box') {
    return [0, 1, 2].flatMap((axis) =>
      [0, 1].map((side): Patch => [
        (u, v) =>
          vectorAt(
            shape.size.map((size, i) => size * ([side, u, v][(i - axis + 3) % 3] - 0.5)),
            0,
          ),
        shape.size[(axis + 1) % 3],
        shape.size[(axis + 2) % 3],
      ]),
    );
  }
  const { radius } = shape;
  const round = (u: number, reach: number, z: number): Vec3 => [
    reach * Math.cos(2 * Math.PI * u),
    reach * Math.sin(2 * Math.PI * u),
    z,
  ];
  const girth = 2 * Math.PI * radius;
  if (shape.kind === 'sphere')
    return [[(u, v) => round(u, radius * Math.sin(Math.PI * v), radius * Math.cos(Math.PI * v)), girth, girth / 2]];
  const caps = [-0.5, 0.5].map((end): Patch => [(u, v) => round(u, v * radius, end * shape.length), girth, radius]);
  return [[(u, v) => round(u, radius, (v - 0.5) * shape.length), girth, shape.length], ...caps];
}

function trianglePatches(triangles: Float32Array): Patch[] {
  return Array.from({ length: triangles.length / 9 }, (_, index): Patch => {
    const [a, b, c] = [0, 3, 6].map((corner) => vectorAt(triangles, 9 * index + corner));
    const [ab, bc] = [subtract(b, a), subtract(c, b)];
    return [(u, v) => add(a, scale(add(ab, scale(bc, v)), u)), Math.max(norm(ab), norm(subtract(c, a))), norm(bc)];
  });
}

/** Points on a shape's surface, one in each cube of `stepM` that it passes through: the farthest from its origin. */
export function surfacePoints(shape: Shape, stepM: number): Vec3[] {
  const byCube = new Map<string, Vec3>();
  const steps = (lengthM: number): number[] => evenly(Math.min(MAX_STEPS, Math.max(1, Math.ceil(lengthM / stepM))));
  for (const [at, uM, vM] of shape.kind === 'mesh' ? trianglePatches(shape.triangles) : primitivePatches(shape)) {
    for (const point of steps(uM).flatMap((u) => steps(vM).map((v) => at(u, v)))) {
      const cube = point.map((value) => Math.floor(value / stepM)).join();
      const held = byCube.get(cube);
      if (!held || norm(point) > norm(held)) byCube.set(cube, point);
    }
  }
  return [...byCube.values()];
}
