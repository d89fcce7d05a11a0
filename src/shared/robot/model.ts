import type { Pose } from '../pose';
import type { Primitive } from '../solid';
import type { Vec3 } from '../vector';

export const JOINT_TYPES = ['fixed', 'revolute', 'continuous', 'prismatic', 'floating', 'planar'] as const;

export interface Geometry {
  name?: string;
  /** T_link_geometry. */
  origin: Pose;
  shape: Primitive | { kind: 'mesh'; filename: string; scale: Vec3 };
}

export interface Link {
  name: string;
  visual: Geometry[];
  collision: Geometry[];
}

export interface Joint {
  name: string;
  type: (typeof JOINT_TYPES)[number];
  parent: string;
  child: string;
  /** T_parent_child with the joint at zero. */
  origin: Pose;
  /** A unit vector in the child's frame. */
  axis: Vec3;
  limit?: { lower: number; upper: number };
  mimic?: { joint: string; multiplier: number; offset: number };
}

/** Links and joints in the file's order. They form one tree. */
export interface Robot {
  name: string;
  root: string;
  links: Link[];
  joints: Joint[];
}

/** The joints that can be reached from `root`, each after the joint that carries its parent. */
export function jointsFromRoot({ root, joints }: Pick<Robot, 'root' | 'joints'>): Joint[] {
  const byParent = new Map<string, Joint[]>(joints.map((joint) => [joint.parent, []]));
  for (const joint of joints) byParent.get(joint.parent)?.push(joint);
  const ordered = [...(byParent.get(root) ?? [])];
  for (const joint of ordered) ordered.push(...(byParent.get(joint.child) ?? []));
  return ordered;
}
