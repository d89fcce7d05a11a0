import { expect, it } from 'vitest';
import { parseYaml } from '../../../../src/main/formats/yaml';
import { Random } from '../../../../src/main/numerics/random';
import { linkPoses } from '../../../../src/main/robot/kinematics';
import { parseUrdf } from '../../../../src/main/robot/urdf';
import { project } from '../../../../src/main/vision/lens';
import { pinhole } from '../../../../src/shared/camera';
import { compose, invert, poseError, transformPoint, translationOf } from '../../../../src/shared/pose';
import { targetPoints } from '../../../../src/shared/target';
import { solveShots } from '../../../support/arm-trials';

const CAMERA = 'camera_color_optical_frame';
const MARKERS = {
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
const urdf = `<robot name="stretch"><link name="base_link"/>${JOINTS.map(
  ([name, type, parent, child, xyz, axis = '1 0 0', rpy = '0 0 0']) =>
    `<link name="${child}"/><joint name="${name}" type="${type}"><parent link="${parent}"/><child link="${child}"/><origin xyz="${xyz}" rpy="${rpy}"/><axis xyz="${axis}"/><limit lower="-4" upper="4"/></joint>`,
).join('\n')}</robot>`;
const robot = parseUrdf(urdf, 'stretch.urdf');
const PLANTED = {
  pan_angle_offset: 0.03,
  tilt_angle_offset: -0.02,
  pan_looked_left_offset: -0.015,
  tilt_looking_up_offset: -0.012,
  tilt_angle_backlash_transition: -0.4,
  arm_retracted_offset: 0.004,
};

const jointsOf = (lift, arm, pan, tilt) => ({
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

it("gives a Stretch 3 a head file that, with the calibrated URDF, reproduces the robot's markers", () => {
  const [random, camera] = [new Random(5), pinhole(1280, 720, 910)];
  const moves = Array.from({ length: 48 }, (_, at) => {
    const [link, lift, arm] = [
      Object.keys(MARKERS)[at % 3 ? 2 : at % 4],
      random.uniform(0.3, 1.05),
      random.uniform(0, 0.5),
    ];
    const [x, y, z] = translationOf(linkPoses(robot, jointsOf(lift, arm, 0, 0)).get(link));
    const [pan, tilt] = [Math.atan2(y, x), Math.atan2(z - 1.25, Math.hypot(x, y))].map(
      (angle) => angle + random.uniform(-0.25, 0.25),
    );
    return { link, lift, arm, pan, tilt, left: random.gaussian() > 0, retracted: random.gaussian() > 0 };
  });
  const seenBy = (model, file, move) => {
    const poses = linkPoses(model, corrected(file, move));
    return compose(invert(poses.get(CAMERA)), poses.get(move.link));
  };
  const shots = moves.map((move) => {
    const points = targetPoints({ kind: 'aruco', sizeM: MARKERS[move.link] });
    const pixels = points.map((point) =>
      project(camera, transformPoint(seenBy(robot, PLANTED, move), point)).map((value) => value + random.gaussian(0.1)),
    );
    const sighting = {
      frame: CAMERA,
      target: `${move.link}_marker`,
      on: { link: move.link, place: 'frame' },
      measurement: { kind: 'pixels', points, pixels, camera, symmetry: 1 },
    };
    return {
      joints: jointsOf(move.lift, move.arm, move.pan, move.tilt),
      approach: jointsOf(0, move.retracted ? -4 : 4, move.left ? 1 : -1, 0),
      sightings: [sighting],
    };
  });

  const result = solveShots(shots, { urdf });
  const file = parseYaml(result.fileOf('controller_calibration_head.yaml'), 'head');
  expect(result.codes).toEqual([]);
  expect(Object.keys(file).sort()).toEqual(Object.keys(PLANTED).sort());
  for (const key of ['pan_looked_left_offset', 'tilt_looking_up_offset', 'arm_retracted_offset'])
    expect(Math.abs(file[key] - PLANTED[key]), key).toBeLessThan(0.001);
  for (const move of moves)
    expect(poseError(seenBy(robot, PLANTED, move), seenBy(result.calibrated, file, move)).distanceM).toBeLessThan(
      0.002,
    );
});
