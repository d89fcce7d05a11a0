import { Line, Matrix4, Mesh, Points, type Object3D, type Vector3 } from 'three';
import type { Pose } from '../../shared/pose';
import type { SceneContent, SceneStyle } from './content';

export interface Label {
  text: string;
  position: Vector3;
  emphasised?: boolean;
  pickable?: boolean;
}

/** One kind of thing in the 3D view. A layer owns its GPU objects, which all hang under `root`. */
export interface Layer {
  readonly root: Object3D;
  update(content: SceneContent, style: SceneStyle): void;
  labels?(): Label[];
}

export const matrixOf = (pose: Pose): Matrix4 => new Matrix4().fromArray(pose).transpose();

export function place<Placed extends Object3D>(object: Placed, pose: Pose): Placed {
  matrixOf(pose).decompose(object.position, object.quaternion, object.scale);
  return object;
}

/** Removes the objects from the scene and frees what they hold on the GPU. */
export function discard(objects: readonly Object3D[]): void {
  for (const object of [...objects]) {
    object.removeFromParent();
    object.traverse((part) => {
      if (!(part instanceof Mesh || part instanceof Line || part instanceof Points)) return;
      part.geometry.dispose();
      part.material.dispose();
    });
  }
}
