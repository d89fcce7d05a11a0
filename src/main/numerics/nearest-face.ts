import { BufferAttribute, BufferGeometry, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { cross, dot, norm, normalize, subtract, vectorAt, type Vec3 } from '../../shared/vector';
import type { Plane } from './plane';

/** Nearer than this, rounding decides the direction from the mesh to a point. */
const TOUCHING_M = 1e-6;

/** For triangles of nine numbers each: the plane that touches them where they are nearest to a point. */
export function tangentPlanes(triangles: Float32Array): (point: Vec3) => Plane {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(triangles, 3));
  const tree = new MeshBVH(geometry, { indirect: true });
  return (point) => {
    const { point: foot = new Vector3(), faceIndex = 0 } = tree.closestPointToPoint(new Vector3(...point)) ?? {};
    const [a, b, c] = [0, 3, 6].map((corner) => vectorAt(triangles, 9 * faceIndex + corner));
    const away = subtract(point, foot.toArray());
    const normal = normalize(norm(away) > TOUCHING_M ? away : cross(subtract(b, a), subtract(c, a)));
    return { normal, offset: dot(normal, foot.toArray()) };
  };
}
