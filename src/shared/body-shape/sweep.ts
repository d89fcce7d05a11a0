import { z } from 'zod';

/** Metres and radians. `arm` is the whole extension. */
export const sweepPoseSchema = z.object({
  lift: z.number(),
  arm: z.number(),
  wrist_yaw: z.number(),
  wrist_pitch: z.number(),
  wrist_roll: z.number(),
});
export type SweepPose = z.infer<typeof sweepPoseSchema>;
export type SweepAxis = keyof SweepPose;
export const SWEEP_AXES = sweepPoseSchema.keyof().options;

export const sweepPose = (valueOf: (axis: SweepAxis) => number): SweepPose =>
  Object.fromEntries(SWEEP_AXES.map((axis) => [axis, valueOf(axis)])) as SweepPose;

/** A pose, with the joints that are no axis of the sweep. */
const standSchema = sweepPoseSchema.extend({ others: z.record(z.string(), z.number()).optional() });
export type Stand = z.infer<typeof standSchema>;

export const datasetSchema = z.object({ robotId: z.string(), toolId: z.string(), timestampS: z.number() }).partial();
export type Dataset = z.infer<typeof datasetSchema>;

/** One pose of a sweep, as a capture stores it: where the robot was sent, if that is known, and where it stood. */
export const sweepMarkSchema = z.object({
  commanded: sweepPoseSchema.optional(),
  actual: standSchema,
  moving: z.boolean().optional(),
  jointsUnknown: z.boolean().optional(),
  dataset: datasetSchema.optional(),
});
export type SweepMark = z.infer<typeof sweepMarkSchema>;

export const STRETCH4_JOINTS = [
  'lift',
  'arm_l1',
  'arm_l2',
  'arm_l3',
  'arm_l4',
  'wrist_yaw',
  'wrist_pitch',
  'wrist_roll',
].map((name) => `${name}_joint`);

export const ARM_SEGMENT = /^(arm_l\d_joint|joint_arm_l\d)$/;

/** The joints among `names` that make up an axis: Stretch 4's spelling or the earlier one, and the arm's segments. */
export function jointsOfAxis(axis: SweepAxis, names: readonly string[]): string[] {
  const whole = names.find((name) =>
    [`${axis}_joint`, `joint_${axis}`, axis, axis === 'arm' && 'wrist_extension'].includes(name),
  );
  return whole ? [whole] : axis === 'arm' ? names.filter((name) => ARM_SEGMENT.test(name)) : [];
}

/** The axes that the joint values tell of. */
export function axesFromJoints(joints: Readonly<Record<string, number>>): Partial<SweepPose> {
  const found = SWEEP_AXES.map((axis) => [axis, jointsOfAxis(axis, Object.keys(joints))] as const).filter(
    ([, names]) => names.length,
  );
  return Object.fromEntries(
    found.map(([axis, names]) => [axis, names.reduce((total, name) => total + joints[name], 0)]),
  );
}

export function jointsFromAxes(pose: SweepPose, names: readonly string[]): Record<string, number> {
  return Object.fromEntries(
    SWEEP_AXES.flatMap((axis) => jointsOfAxis(axis, names).map((name, _, all) => [name, pose[axis] / all.length])),
  );
}

export interface SweepPlan {
  poses: SweepPose[];
  /** Poses of the grid that are left out, and why. */
  refused: { pose: SweepPose; reason: string }[];
  durationS: number;
}
