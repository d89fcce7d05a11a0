import { parse } from '@foxglove/rosmsg';
import { MessageWriter } from '@foxglove/rosmsg2-serialization';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { calibrationDataDefinition } from '../../../src/main/formats/arm/calibration-data';
import { encodeMessage } from '../../../src/main/formats/ros/codec';
import { Random } from '../../../src/main/numerics/random';
import { parseUrdf } from '../../../src/main/robot/urdf';
import { createArm } from '../../../src/main/sources/simulator/arm/arm';
import { ARM, ARM_URDF } from '../../../src/main/sources/simulator/arm/description';
import { toolError } from '../../../src/main/sources/simulator/arm/judge';
import { tourOf } from '../../../src/main/sources/simulator/arm/tour';
import { compose, fromXyzRpy, invert, transformPoint } from '../../../src/shared/pose';
import { DEGREE } from '../../../src/shared/vector';
import { writeDb3 } from '../../support/bag-writers';
import { boresight, boresightJson } from '../../support/cli';
import { dataPath, lacksData } from '../../support/data';
import { temporaryFolders } from '../../support/folders';

const newFolder = temporaryFolders();

describe('the demo arm', () => {
  it('is recovered from rendered images, and its capture serves suggest', async () => {
    const folder = newFolder();
    const { verdict, errors, recording, results } = await boresightJson(
      'demo',
      join(folder, 'arm'),
      '--robot',
      'arm',
      '--duration',
      '35',
    );
    const tool = errors.find(({ child }) => child === 'tool0');
    expect([verdict, results[0].metrics.usedSamples]).toEqual(['good', 12]);
    expect(tool.distanceM).toBeLessThan(0.001);
    expect(tool.angleRad).toBeLessThan(0.05 * DEGREE);

    const { poses, tool: now } = await boresightJson('suggest', recording, '--count', '2');
    expect(Object.keys(poses[0].joints)).toEqual(ARM.joints);
    expect(poses[1].tool.sigmaM).toBeLessThan(now.sigmaM);
  });
});

describe("robot_calibration's bags", () => {
  const arm = createArm({ seed: 6 });
  const points = Array.from({ length: 20 }, (_, n) => [(n % 5) * 0.04, Math.floor(n / 5) * 0.04, 0]);
  const T_board_base = invert(arm.T_base_board);
  const T_board_held = compose(T_board_base, fromXyzRpy([0.42, -0.05, 0], [0, 0, 0]));
  const features = (frame_id, xyz) => xyz.map(([x, y, z]) => ({ header: { frame_id }, point: { x, y, z } }));

  /** A depth camera whose depths are 2 % short sees a board that lies flat before the base. */
  function writeBag(path: string) {
    const [random, writer] = [new Random(1), new MessageWriter(parse(calibrationDataDefinition(), { ros2: true }))];
    const camera_info = {
      width: 640,
      height: 480,
      k: [600, 0, 320, 0, 600, 240, 0, 0, 1],
      p: [600, 0, 320, 0, 0, 600, 240, 0, 0, 0, 1, 0],
    };
    const samples = tourOf(arm, 16, 6).map((joints) => {
      const pose = compose(arm.T_camera_board(joints), T_board_held);
      const seen = points.map((point) =>
        transformPoint(pose, point).map((value) => value / 1.02 + random.gaussian(2e-4)),
      );
      const observations = [
        { sensor_name: 'camera', features: features(ARM.frame, seen), ext_camera_info: { camera_info } },
        { sensor_name: 'table', features: features('checkerboard', points) },
      ];
      return {
        topic: '/calibration_data',
        data: writer.writeMessage({
          joint_states: { name: Object.keys(joints), position: Object.values(joints) },
          observations,
        }),
      };
    });
    const topics = [
      { name: '/robot_description', type: 'std_msgs/msg/String' },
      { name: '/calibration_data', type: 'robot_calibration_msgs/msg/CalibrationData' },
    ];
    const messages = [
      { topic: '/robot_description', data: encodeMessage('std_msgs/msg/String', { data: ARM_URDF }) },
      ...samples,
    ];
    writeDb3(
      path,
      topics,
      messages.map((message, at) => ({ ...message, logTimeNs: BigInt(at + 1) })),
    );
  }

  const parameters = `robot_calibration:
  ros__parameters:
    calibration_steps: [all]
    all:
      models: [table, camera]
      table: { type: chain3d, frame: base_link }
      camera: { type: camera3d, frame: ${ARM.frame} }
      free_params: [${ARM.joints.slice(1, 5)}, camera_z_scaling, r_eblow_joint]
      free_frames: [camera_joint, checkerboard]
      camera_joint: { x: true, y: true, z: true, roll: true, pitch: true, yaw: true }
      checkerboard: { x: true, y: true, z: false, roll: false, pitch: false, yaw: true }
      error_blocks: [board, floor]
      board: { type: chain3d_to_chain3d, model_a: camera, model_b: table }
      floor: { type: chain3d_to_plane, model: camera }`;

  it('are solved by their parameter file, whose typos are named, and without it', async () => {
    const folder = newFolder();
    const [bag, config, out] = ['data.db3', 'calibrate.yaml', 'out/new.urdf'].map((name) => join(folder, name));
    writeBag(bag);
    writeFileSync(config, parameters);
    const result = await boresightJson('kinematic', bag, '--config', config, '--out', out);
    expect(result.parameters.find(({ name }) => name === 'camera.z_scaling').value).toBeCloseTo(0.02, 3);
    expect(result.findings.filter(({ severity }) => severity !== 'note')).toMatchObject([
      { message: expect.stringContaining('r_eblow_joint') },
    ]);
    expect(toolError(arm, parseUrdf(readFileSync(out, 'utf8'), out)).distanceM).toBeLessThan(0.001);

    const unaided = await boresightJson('kinematic', bag);
    expect(unaided.findings.map(({ code }) => code)).toContain('suspected-lens');
  });
});

describe.skipIf(lacksData("TIAGo's samples"))("TIAGo's samples", () => {
  const tiago = (name: string) => dataPath('kinematic/tiago', name);
  const [urdf, few] = [tiago('tiago_48_hey5.urdf'), tiago('13_optimal_eye_hand_calibration_recorded_data_500.csv')];

  it('fit to 13 mm in all 401 rows, with the left-out error', async () => {
    const { metrics, written } = await boresightJson(
      'kinematic',
      tiago('eye_hand_calibration_recorded_data_500.csv'),
      '--urdf',
      urdf,
      '--out',
      newFolder(),
    );
    expect(metrics.usedSamples).toBe(401);
    expect(metrics.rms.xtion_rgb_optical_frame).toBeLessThanOrEqual(0.013);
    expect(metrics.crossValidationRmsM).toBeGreaterThan(metrics.rmsM);
    const [before, after] = [urdf, written[0]].map((path) => readFileSync(path, 'utf8').split('\n'));
    expect(after.filter((line, at) => line !== before[at])).toHaveLength(metrics.urdf.changedJoints.length);
  });

  it('are weak in 13 rows, and name the joints that they cannot determine', async () => {
    const { verdict, findings } = await boresightJson('kinematic', few, '--urdf', urdf);
    expect(verdict).toBe('weak');
    expect(findings.find(({ code }) => code === 'undetermined-joints').message).toMatch(/arm_1_joint.*head_1_joint/);
  });

  it('place a motion-capture frame by themselves', async () => {
    const { transforms, metrics } = await boresightJson(
      'kinematic',
      tiago('qualysis_base_hand_calibration.csv'),
      '--urdf',
      urdf,
      '--set',
      'links=off',
    );
    expect(transforms.map(({ child }) => child)).toEqual(['sensor_frame', 'target_1', 'target_2', 'target_3']);
    expect(metrics.allSamplesRmsM).toBeLessThan(0.012);
  });

  it.each([
    [[], /holds no description of the robot/],
    [['--urdf', urdf, '--target-link', 'hand_tol_link'], /Did you mean hand_tool_link/],
    [['--urdf', urdf, '--hold', 'arm_9_joint'], /Nothing between the camera and its target is called "arm_9_joint"/],
  ])('are refused with %j', async (flags, message) => {
    expect(await boresight('kinematic', few, ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
