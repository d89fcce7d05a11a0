import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { ARM } from '../../../src/main/sources/simulator/arm/description';
import { DEGREE, norm, subtract } from '../../../src/shared/vector';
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

  it('are not trusted more for being given twice, and do not validate themselves', async () => {
    const copy = join(newFolder(), 'copy.csv');
    copyFileSync(few, copy);
    const sameData = async (...words) =>
      (await boresightJson('kinematic', few, ...words, '--urdf', urdf)).findings.find(
        ({ code }) => code === 'same-data',
      );
    expect(await sameData(copy)).toMatchObject({ severity: 'warning', message: expect.stringContaining('copy.csv') });
    expect(await sameData('--validate', few)).toMatchObject({ severity: 'note' });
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

it.skipIf(lacksData("robot_cal_tools' positioner"))(
  'places an instrument and its target on a real positioner',
  async () => {
    const [urdf, table] = ['positioner.urdf', 'samples.csv'].map((name) => join(newFolder(), name));
    const joint = (name, parent, child, origin, type = 'continuous') =>
      `<link name="${child}"/><joint name="${name}" type="${type}"><parent link="${parent}"/><child link="${child}"/>` +
      `<origin ${origin}/><axis xyz="0 0 1"/></joint>`;
    const joints = [
      joint('tilt', 'floor', 'cradle', `xyz="2.2 0 1.6" rpy="${Math.PI / 2} 0 0"`),
      joint('turn', 'cradle', 'spindle', `rpy="${-Math.PI / 2} 0 0"`),
      joint('face', 'spindle', 'tool0', `xyz="0 0 -0.475" rpy="0 0 ${-Math.PI / 2}"`, 'fixed'),
    ];
    writeFileSync(urdf, `<robot name="positioner"><link name="floor"/>${joints.join('')}</robot>`);
    const entries = Object.values(parse(readFileSync(dataPath('kinematic/rct-positioner/measurements.yaml'), 'utf8')));
    const rows = entries.map(({ target_joints, pose }) => [
      target_joints,
      pose.x,
      pose.y,
      pose.z,
      pose.qx,
      pose.qy,
      pose.qz,
      pose.qw,
    ]);
    writeFileSync(table, ['tilt,turn,x,y,z,qx,qy,qz,qw', ...rows].join('\n'));

    const { verdict, transforms, metrics } = await boresightJson(
      'kinematic',
      table,
      '--urdf',
      urdf,
      '--set',
      'links=off',
    );
    expect([verdict, ...transforms.map(({ parent }) => parent)]).toEqual(['good', 'floor', 'tool0']);
    expect(norm(subtract(transforms[0].xyz, [2.204, 0.586, 1.008]))).toBeLessThan(0.002);
    expect(norm(subtract(transforms[1].xyz, [0.177, -0.636, 0.509]))).toBeLessThan(0.002);
    expect(metrics.allSamplesRmsM).toBeLessThan(0.0005);
  },
);
