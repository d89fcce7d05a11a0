import type { Mesh, Shape } from '../../shared/solid';
import type { Vec3 } from '../../shared/vector';

const distinct = new WeakMap<Mesh, Float32Array>();

/** Each corner once, where the triangles list it about six times. */
export function verticesOf(mesh: Mesh): Float32Array {
  let vertices = distinct.get(mesh);
  if (!vertices) {
    const { triangles: xyz } = mesh;
    const firstAt = new Map<string, number>();
    for (let i = 0; i < xyz.length; i += 3) firstAt.set(`${xyz[i]} ${xyz[i + 1]} ${xyz[i + 2]}`, i);
    vertices = Float32Array.from([...firstAt.values()].flatMap((i) => [xyz[i], xyz[i + 1], xyz[i + 2]]));
    distinct.set(mesh, vertices);
  }
  return vertices;
}

/** The least and the greatest distance that a shape reaches along a unit direction of its own frame. */
export function extentAlong(shape: Shape, [x, y, z]: Vec3): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  if (shape.kind === 'mesh') {
    const xyz = verticesOf(shape);
    for (let i = 0; i < xyz.length; i += 3) {
      const along = x * xyz[i] + y * xyz[i + 1] + z * xyz[i + 2];
      if (along < low) low = along;
      if (along > high) high = along;
    }
    return [low, high];
  }
  if (shape.kind === 'box')
    high = (Math.abs(x * shape.size[0]) + Math.abs(y * shape.size[1]) + Math.abs(z * shape.size[2])) / 2;
  else high = shape.kind === 'sphere' ? shape.radius : shape.radius * Math.hypot(x, y) + Math.abs(z * shape.length) / 2;
  return [-high, high];
}
