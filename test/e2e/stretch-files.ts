import { compose, fromRows, fromXyzRpy, invert, poseError, type Pose } from '../../src/shared/pose';
import { vectorAt } from '../../src/shared/vector';
import { loadWithPyYaml } from '../support/pyyaml';
import { expect } from './app';

const numbersOf = (text: string) => vectorAt(text.split(' ').map(Number), 0);
const originOf = ({ xyz, rpy }: { xyz: string; rpy: string }) => fromXyzRpy(numbersOf(xyz), numbersOf(rpy));

function expectSamePose(a: Pose, b: Pose) {
  const { distanceM, angleRad } = poseError(a, b);
  expect(distanceM).toBeLessThan(1e-8);
  expect(angleRad).toBeLessThan(1e-8);
}

/** Loads both files as the robot does, and holds them to what it expects and to the accepted poses. */
export function expectStretchFiles(
  texts: { dual: string; joints: string },
  robotId: string,
  T_left_right: Pose,
  T_footprint_base: Pose,
) {
  const dual = loadWithPyYaml(texts.dual);
  const { version, joint_calibration: joints } = loadWithPyYaml(texts.joints);
  const written = [
    dual.right_to_left_transform,
    dual.floor_to_base_link_transform,
    dual.floor_model_params,
    joints.base_ref,
    joints.lidar_right_joint,
  ];
  for (const entry of written) {
    expect(entry.robot_id).toBe(robotId);
    expect(entry.timestamp).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}$/);
  }

  const [lidars, floor] = [dual.right_to_left_transform.data, dual.floor_to_base_link_transform.data];
  const { normal, distance } = dual.floor_model_params.data;
  expect([lidars, floor, normal, distance].flat(2).map((value) => typeof value)).toEqual(Array(36).fill('number'));
  expectSamePose(fromRows(lidars), T_left_right);
  expectSamePose(fromRows(floor), T_footprint_base);
  expect(distance).toBeLessThan(0);
  [...normal, -distance].forEach((value, column) => expect(floor[2][column]).toBeCloseTo(value, 9));
  for (const zero of [floor[0][3], floor[1][3], floor[1][0]]) expect(zero).toBeCloseTo(0, 9);

  expect(version).toBe('2.0');
  expect(joints.base_ref.data).toMatchObject({ parent: 'base_footprint', child: 'base_link' });
  expect(joints.lidar_right_joint.data.parent).toBe('head_link');
  expectSamePose(originOf(joints.base_ref.data), T_footprint_base);
  expectSamePose(
    compose(invert(originOf(joints.lidar_left_joint.data)), originOf(joints.lidar_right_joint.data)),
    T_left_right,
  );
}
