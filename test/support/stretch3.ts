// A Stretch 3's head, arm and markers, with errors for its head file to correct.
import { linkPoses } from '../../src/main/robot/kinematics';
import { parseUrdf } from '../../src/main/robot/urdf';
import { compose, invert, translationOf } from '../../src/shared/pose';

export const CAMERA = 'camera_color_optical_frame';
export const MARKERS = {
  link_aruco_left_base: 0.047,
  link_aruco_right_base: 0.047,
  link_aruco_top_wrist: 0.0235,
  link_aruco_shoulder: 0.0314,
};
const JOINTS = [
  ['joint_lift', 'prismatic', 'base_link', 'link_lift', '-0.06 0 0.1', '0 0 1'],
  ...[3, 2, 1, 0].map((n) => [
    `joint_arm_l${n}`,
    'prismatic',
    n === 3 ? 'link_lift' : `link_arm_l${n + 1}`,
    `link_arm_l${n}`,
    '0 -0.06 0',
    '0 -1 0',
  ]),
  ['joint_head_pan', 'revolute', 'base_link', 'link_head_pan', '0.01 0 1.3', '0 0 1'],
  ['joint_head_tilt', 'revolute', 'link_head_pan', 'link_head_tilt', '0 0.03 -0.05', '0 -1 0'],
  ['camera_joint', 'fixed', 'link_head_tilt', 'camera_link', '0.03 -0.03 0.03'],
  ['camera_color_optical_joint', 'fixed', 'camera_link', CAMERA, '0 0.015 0', undefined, '-1.5707963 0 -1.5707963'],
  ['left', 'fixed', 'base_link', 'link_aruco_left_base', '0 0.14 0.16'],
  ['right', 'fixed', 'base_link', 'link_aruco_right_base', '0 -0.14 0.16'],
  ['wrist', 'fixed', 'link_arm_l0', 'link_aruco_top_wrist', '0.04 -0.03 0.03'],
  ['shoulder', 'fixed', 'link_lift', 'link_aruco_shoulder', '0.02 0.1 0.09'],
];
export const urdf = `<robot name="stretch"><link name="base_link"/>${JOINTS.map(
  ([name, type, parent, child, xyz, axis = '1 0 0', rpy = '0 0 0']) =>
    `<link name="${child}"/><joint name="${name}" type="${type}"><parent link="${parent}"/><child link="${child}"/><origin xyz="${xyz}" rpy="${rpy}"/><axis xyz="${axis}"/><limit lower="-4" upper="4"/></joint>`,
).join('\n')}</robot>`;
export const robot = parseUrdf(urdf, 'stretch.urdf');
export const PLANTED = {
  pan_angle_offset: 0.03,
  tilt_angle_offset: -0.02,
  pan_looked_left_offset: -0.015,
  tilt_looking_up_offset: -0.012,
  tilt_angle_backlash_transition: -0.4,
  arm_retracted_offset: 0.004,
};

export const jointsOf = (lift, arm, pan, tilt) => ({
  joint_lift: lift,
  joint_head_pan: pan,
  joint_head_tilt: tilt,
  ...Object.fromEntries([0, 1, 2, 3].map((n) => [`joint_arm_l${n}`, arm / 4])),
});

/** As the driver applies the file. */
const corrected = (file, { lift, arm, pan, tilt, left, retracted }) =>
  jointsOf(
    lift,
    arm + (retracted ? file.arm_retracted_offset : 0),
    pan + file.pan_angle_offset + (left ? file.pan_looked_left_offset : 0),
    tilt + file.tilt_angle_offset + (tilt > file.tilt_angle_backlash_transition ? file.tilt_looking_up_offset : 0),
  );

/** The head's angles that bring a link into view. */
export function lookingAt(link: string, lift: number, arm: number) {
  const [x, y, z] = translationOf(linkPoses(robot, jointsOf(lift, arm, 0, 0)).get(link));
  return [Math.atan2(y, x), Math.atan2(z - 1.25, Math.hypot(x, y))];
}

export const seenBy = (model, file, move) => {
  const poses = linkPoses(model, corrected(file, move));
  return compose(invert(poses.get(CAMERA)), poses.get(move.link));
};
