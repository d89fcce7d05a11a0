import { parse } from '@foxglove/rosmsg';
import { MessageWriter } from '@foxglove/rosmsg2-serialization';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { calibrationDataDefinition } from '../../../src/main/formats/arm/calibration-data';
import { encodeMessage } from '../../../src/main/formats/ros/codec';
import { Random } from '../../../src/main/numerics/random';
import { linkPoses } from '../../../src/main/robot/kinematics';
import { parseUrdf } from '../../../src/main/robot/urdf';
import { createArm } from '../../../src/main/sources/simulator/arm/arm';
import { ARM, ARM_URDF } from '../../../src/main/sources/simulator/arm/description';
import { toolError } from '../../../src/main/sources/simulator/arm/judge';
import { tourOf } from '../../../src/main/sources/simulator/arm/tour';
import { project } from '../../../src/main/vision/lens';
import { pinhole } from '../../../src/shared/camera';
import { compose, fromXyzRpy, invert, transformPoint, translationOf } from '../../../src/shared/pose';
import { add, norm, subtract } from '../../../src/shared/vector';
import { writeDb3 } from '../../support/bag-writers';
import { boresightJson } from '../../support/cli';
import { temporaryFolders } from '../../support/folders';
import { ros1CameraInfo, ros1Header, writeRos1 } from '../../support/ros1';

const newFolder = temporaryFolders();
const arm = createArm({ seed: 6 });
const tour = tourOf(arm, 16, 6);
const camera = pinhole(640, 480, 600);
const camera_info = { width: 640, height: 480, p: ros1CameraInfo(camera).P };
const grid = Array.from({ length: 20 }, (_, n) => [(n % 5) * 0.04, Math.floor(n / 5) * 0.04, 0]);
const board = grid.map((point) => add(point, [0.42, -0.05, 0]));
const features = (frame, xyz) => xyz.map(([x, y, z]) => ({ header: ros1Header(frame), point: { x, y, z } }));
const jointStates = (joints) => ({ name: Object.keys(joints), position: Object.values(joints) });
const random = new Random(1);

const seenFrom = (joints, points, noiseM = 2e-4) =>
  points.map((point) =>
    add(
      transformPoint(compose(arm.T_camera_board(joints), invert(arm.T_base_board)), point),
      random.gaussianVector(noiseM),
    ),
  );

function writeBag(path: string, observationsAt, urdf = ARM_URDF) {
  const writer = new MessageWriter(parse(calibrationDataDefinition(), { ros2: true }));
  const samples = tour.map((joints, at) => ({
    topic: '/calibration_data',
    data: writer.writeMessage({ joint_states: jointStates(joints), observations: observationsAt(joints, at) }),
  }));
  const topics = [
    { name: '/robot_description', type: 'std_msgs/msg/String' },
    { name: '/calibration_data', type: 'robot_calibration_msgs/msg/CalibrationData' },
  ];
  const messages = [
    { topic: '/robot_description', data: encodeMessage('std_msgs/msg/String', { data: urdf }) },
    ...samples,
  ];
  writeDb3(
    path,
    topics,
    messages.map((message, at) => ({ ...message, logTimeNs: BigInt(at + 1) })),
  );
}

const ALL_SIX = '{ x: true, y: true, z: true, roll: true, pitch: true, yaw: true }';
const parameters = (step: string) => `robot_calibration:
  ros__parameters:
    calibration_steps: [all]
    all:
      camera: { type: camera3d, frame: ${ARM.frame} }
      camera_joint: ${ALL_SIX}
      ${step}`;

function files(config: string) {
  const folder = newFolder();
  const [bag, yaml, out] = ['data.bag', 'calibrate.yaml', 'out/new.urdf'].map((name) => join(folder, name));
  writeFileSync(yaml, config);
  return {
    folder,
    bag,
    solve: (...flags) => boresightJson('kinematic', bag, '--config', yaml, '--out', out, ...flags),
    toolErrorM: () => toolError(arm, parseUrdf(readFileSync(out, 'utf8'), out), ARM.frame).distanceM,
  };
}

const warningsOf = ({ findings }) => findings.filter(({ severity }) => severity !== 'note');

describe("robot_calibration's bags", () => {
  it('are solved by their parameter file, whose typos are named, and without it', async () => {
    const { bag, solve, toolErrorM } = files(
      parameters(`models: [table, camera]
      table: { type: chain3d, frame: base_link }
      free_params: [${ARM.joints.slice(1, 5)}, camera_z_scaling, r_eblow_joint]
      free_frames: [camera_joint, checkerboard]
      checkerboard: { x: true, y: true, z: false, roll: false, pitch: false, yaw: true }
      error_blocks: [board, floor]
      board: { type: chain3d_to_chain3d, model_a: camera, model_b: table }
      floor: { type: chain3d_to_plane, model: camera }`),
    );
    // The depths are 2 % short, every third board is counted from its other end, and one sample's joints are wrong.
    writeBag(bag, (joints, at) => {
      const seen = seenFrom(at === 7 ? tour[6] : joints, at % 3 === 1 ? board.toReversed() : board);
      const short = seen.map((point) => point.map((value) => value / 1.02));
      return [
        { sensor_name: 'camera', features: features(ARM.frame, short), ext_camera_info: { camera_info } },
        { sensor_name: 'table', features: features('checkerboard', grid) },
      ];
    });
    const result = await solve();
    expect(result.parameters.find(({ name }) => name === 'camera.z_scaling').value).toBeCloseTo(0.02, 3);
    expect(warningsOf(result)).toMatchObject([{ message: expect.stringContaining('r_eblow_joint') }]);
    expect(result.findings.find(({ code }) => code === 'bad-samples').message).toMatch(/^1 of 16 .*: 7\.$/);
    expect(toolErrorM()).toBeLessThan(0.001);

    const unaided = await boresightJson('kinematic', bag);
    expect(unaided.findings.map(({ code }) => code)).toContain('suspected-lens');
  });

  it('are read from ROS 1, with the corners of a 2D camera', async () => {
    const { bag, solve, toolErrorM } = files(`base_link: base_link
models:
  - { name: table, type: chain, frame: base_link }
  - { name: camera, type: camera2d, frame: ${ARM.frame} }
free_params: [${ARM.joints.slice(1, 5)}]
free_frames:
  - ${ALL_SIX.replace('{', '{ name: camera_joint,')}
  - ${ALL_SIX.replace('{', '{ name: checkerboard,')}
error_blocks:
  - { name: hand_eye, type: chain3d_to_camera2d, model_2d: camera, model_3d: table }`);
    const own = {
      'robot_calibration_msgs/CalibrationData':
        'sensor_msgs/JointState joint_states\nrobot_calibration_msgs/Observation[] observations',
      'robot_calibration_msgs/Observation':
        'string sensor_name\ngeometry_msgs/PointStamped[] features\nrobot_calibration_msgs/ExtendedCameraInfo ext_camera_info',
      'robot_calibration_msgs/ExtendedCameraInfo':
        'sensor_msgs/CameraInfo camera_info\nrobot_calibration_msgs/CameraParameter[] parameters',
      'robot_calibration_msgs/CameraParameter': 'string name\nfloat64 value',
    };
    const observation = (sensor_name, frame, points, lens) => ({
      sensor_name,
      features: features(frame, points),
      ext_camera_info: { camera_info: ros1CameraInfo(lens), parameters: [] },
    });
    const samples = tour.map((joints, at) => {
      const pixels = seenFrom(joints, at % 2 ? board : board.toReversed()).map((point) => [
        ...project(camera, point),
        0,
      ]);
      const observations = [
        observation('camera', ARM.frame, pixels, camera),
        observation('table', 'checkerboard', grid, pinhole(0, 0, 0)),
      ];
      const joint_states = { header: ros1Header(), ...jointStates(joints), velocity: [], effort: [] };
      return ['/calibration_data', { joint_states, observations }, at + 2];
    });
    const types = { '/robot_description': 'std_msgs/String', '/calibration_data': Object.keys(own)[0] };
    writeRos1(bag, types, [['/robot_description', { data: ARM_URDF }, 1], ...samples], own);
    expect(await solve()).toMatchObject({
      verdict: 'good',
      metrics: { usedSamples: 16, units: { [ARM.frame]: 'px' } },
    });
    expect(toolErrorM()).toBeLessThan(0.001);
    expect((await boresightJson('kinematic', bag)).verdict).toBe('good');
  });

  it.each([
    ['walls all round', 0.5, 'good'],
    ['one floor', 0, 'weak'],
  ])('join two sensors of one link by the planes that both saw: %s', async (_, tiltRad, verdict) => {
    const { bag, solve } = files(
      parameters(`models: [laser, camera]
      laser: { type: chain3d, frame: tool0 }
      free_frames: [camera_joint]
      error_blocks: [walls]
      walls: { type: plane_to_plane, model_a: camera, model_b: laser }`),
    );
    const poses = linkPoses(arm.built);
    writeBag(bag, () => {
      const T_root_wall = compose(poses.get('tool0'), fromXyzRpy([0, 0, 1], random.gaussianVector(tiltRad)));
      const patch = (frame: string, from: number) => {
        const pose = compose(invert(poses.get(frame)), T_root_wall);
        const points = grid.map(([x, y]) => transformPoint(pose, [5 * x + from, 5 * y + from, random.gaussian(5e-4)]));
        return features(frame, points);
      };
      return [
        { sensor_name: 'camera', features: patch(ARM.frame, -0.4), ext_camera_info: { camera_info } },
        { sensor_name: 'laser', features: patch('tool0', -0.2) },
      ];
    });
    const { transforms, ...result } = await solve();
    const truth = translationOf(arm.built.joints.find(({ name }) => name === ARM.mount).origin);
    expect(result.verdict).toBe(verdict);
    if (tiltRad) expect(norm(subtract(transforms[0].xyz, truth))).toBeLessThan(0.001);
    else expect(transforms[0].sigma).toMatchObject({ x: null, y: null, yaw: null });
  });

  it("hold a camera to a link's mesh, and name a mesh that is missing", async () => {
    const { folder, bag, solve, toolErrorM } = files(
      parameters(`models: [camera]
      free_params: [${ARM.joints.slice(1, 5)}]
      free_frames: [camera_joint]
      error_blocks: [body]
      body: { type: chain3d_to_mesh, model: camera, link_name: base_link }`),
    );
    // A pyramid, in millimetres.
    const [top, ...feet] = [
      [0, 0, 120],
      [150, 150, 0],
      [-150, 150, 0],
      [-150, -150, 0],
      [150, -150, 0],
    ];
    const faces = feet.map((foot, at) => [top, foot, feet[(at + 1) % 4]]);
    const [mesh, urdf] = ['pyramid.stl', 'arm.urdf'].map((name) => join(folder, name));
    writeFileSync(
      mesh,
      `solid\n${faces
        .flat()
        .map((corner) => `vertex ${corner.join(' ')}\n`)
        .join('')}endsolid`,
    );
    const shape =
      '<origin xyz="0.5 0 0"/><geometry><mesh filename="pyramid.stl" scale="0.001 0.001 0.001"/></geometry>';
    writeFileSync(urdf, ARM_URDF.replace(/<collision>.*<\/collision>/, `<collision>${shape}</collision>`));
    writeBag(bag, (joints) => {
      const points = Array.from({ length: 40 }, (_, n) => {
        const [[a, b, c], u, v] = [faces[n % 4], random.uniform(0.1, 0.45), random.uniform(0.1, 0.45)];
        return add(
          [0.5, 0, 0],
          a.map((value, axis) => (value + u * (b[axis] - value) + v * (c[axis] - value)) / 1000),
        );
      });
      return [
        {
          sensor_name: 'camera',
          features: features(ARM.frame, seenFrom(joints, points)),
          ext_camera_info: { camera_info },
        },
      ];
    });
    expect((await solve('--urdf', urdf)).verdict).toBe('good');
    expect(toolErrorM()).toBeLessThan(0.001);

    rmSync(mesh);
    await expect(solve('--urdf', urdf)).rejects.toThrow(/The mesh pyramid.stl is not found/);
  });
});
