import type { JointValues } from '../../../robot/kinematics';
import { STRETCH3, STRETCH4, STRETCH4_SEGMENTS, type Dialect } from '../robot/profiles';
import type { JointPose } from '../robot/route';

const STRETCH3_SEGMENTS = [3, 2, 1, 0].map((segment) => `joint_arm_l${segment}`);
const FINGERS = ['left', 'right'];

/** The simulated body is a Stretch 4's in both dialects. For a Stretch 2 or 3 its joints are renamed. */
export function descriptionIn(dialect: Dialect, urdf: string): string {
  if (dialect === STRETCH4) return urdf;
  const names = new Map([
    ...STRETCH4.joints.map(({ command }, index) => [command, STRETCH3.joints[index].command] as const),
    ...STRETCH4_SEGMENTS.map((name, index) => [name, STRETCH3_SEGMENTS[index]] as const),
    ...FINGERS.map((side) => [`gripper_finger_${side}_joint`, `joint_gripper_finger_${side}`] as const),
  ]);
  return (
    urdf
      .replace(/<joint name="(\w+)"/g, (_, name: string) => `<joint name="${names.get(name) ?? name}"`)
      // There, a negative pitch is down.
      .replace(/(<joint name="joint_wrist_pitch"[^]*?<axis xyz=)"0 1 0"/, '$1"0 -1 0"')
  );
}

/** Values under the dialect's joint-state names. `armDivisor` is 4, or the Stretch 4 driver's mistaken 5. */
export function jointStatesOf(dialect: Dialect, pose: JointPose, armDivisor = 4): JointValues {
  const isFour = dialect === STRETCH4;
  const whole = dialect.joints
    .filter(({ states }) => states.length === 1)
    .map(({ name, states }) => [states[0], pose[name]]);
  const segments = (isFour ? STRETCH4_SEGMENTS : STRETCH3_SEGMENTS).map((name) => [name, pose.arm / armDivisor]);
  const fingers = FINGERS.map((side) => [isFour ? `gripper_finger_${side}_joint` : `joint_gripper_finger_${side}`, 0]);
  return Object.fromEntries([...whole, ...segments, ...fingers]) as JointValues;
}
