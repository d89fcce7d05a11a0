import type { Pose } from './pose';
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
