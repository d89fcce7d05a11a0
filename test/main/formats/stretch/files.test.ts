import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readDualLidar, updateDualLidar } from '../../../../src/main/formats/stretch/dual-lidar';
import { readJointValues, updateJointValues } from '../../../../src/main/formats/stretch/joint-values';
import { NOMINAL_T_HEAD_LEFT } from '../../../../src/main/formats/stretch/model';
import { formatFloat, RobotYaml } from '../../../../src/main/formats/stretch/robot-yaml';
import { poseError } from '../../../../src/shared/pose';
import { loadWithPyYaml } from '../../../support/pyyaml';
import { LEFT, RIGHT, T_FOOTPRINT_BASE, T_LEFT_RIGHT } from '../../../support/results';

const fixture = (name: string) => readFileSync(join(import.meta.dirname, '../../../fixtures/stretch', name), 'utf8');
const PUBLISHED = fixture('dual_lidar_calibration.yaml');
const at = new Date(2026, 2, 19, 14, 28, 32, 548);
const calibration = {
  robotId: 'stretch-se4-4010',
  lidars: { pose: T_LEFT_RIGHT, at, leftFrame: LEFT, rightFrame: RIGHT, T_head_left: NOMINAL_T_HEAD_LEFT },
  floor: { pose: T_FOOTPRINT_BASE, at, rmsM: 1e-7 },
};

const open = (text: string) => new RobotYaml(text, 'old.yaml');
function updated(text: string, update = updateDualLidar, changes = {}) {
  const yaml = open(text);
  update(yaml, { ...calibration, ...changes });
  return yaml.toString();
}

describe('what PyYAML loads', () => {
  it('has every number as that number', () => {
    const doubles = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 1, numRuns: 300 });
    const numbers = [1e-7, 1.5e7, 1e21, 3, ...doubles]
      .map((value) => value + 0)
      .filter((value) => !Object.is(value, -0));
    expect(loadWithPyYaml(`[${numbers.map(formatFloat).join(', ')}]`)).toEqual(numbers);
  });

  it.each(['no', '1.5', "it's: #1", '2026-01-01', 'Zoë\nb: c', '!!python/none'])(
    'has the robot id %j as text',
    (robotId) => {
      expect(loadWithPyYaml(updated('', updateDualLidar, { robotId })).floor_model_params.robot_id).toBe(robotId);
    },
  );

  it('has a local timestamp as text, and rmse only where it is known', () => {
    const loaded = loadWithPyYaml(updated(''));
    expect(loaded.floor_model_params).toMatchObject({ timestamp: '2026-03-19T14:28:32.548000', rmse: 1e-7 });
    expect(Object.keys(loaded.right_to_left_transform)).toEqual(['data', 'robot_id', 'timestamp', 'fit_method']);
  });

  it('has the same meaning in every key that is not ours', () => {
    const others = `other: {a: 1.0e-07, b: 1e-7, c: yes, d: 'yes', e: y, f: 010, g: 2026-01-01, h: , i: ~, j: 1:30, k: ''}\nempty:\nbig: 12345678901234567890\nlines: |\n  one\n  two\n`;
    const text = updated(`# Serviced in May\n${others}${PUBLISHED}`);
    expect(loadWithPyYaml(text)).toMatchObject(loadWithPyYaml(others));
    expect(text).toMatch('# Serviced in May');
  });

  it('keeps the old value where another key was an alias of a replaced one', () => {
    const text = updated(
      'right_to_left_transform: &all {data: &rows [1, 2]}\nfirst: *rows\nsecond: *all\nthird: *rows',
    );
    expect(loadWithPyYaml(text)).toMatchObject({ first: [1, 2], second: { data: [1, 2] }, third: [1, 2] });
  });
});

describe('dual_lidar_calibration.yaml', () => {
  const published = readDualLidar(open(PUBLISHED));

  it('reads the published file, whose floor is 13 mm below base_link', () => {
    expect(published.notes).toEqual([]);
    expect(published.entries.map(({ parent, child, pose }) => [parent, child, pose[11]])).toEqual([
      [LEFT, RIGHT, -0.11890210541737793],
      ['base_footprint', 'base_link', 0.013265772694061559],
    ]);
  });

  it.each([
    ["the other revision's key", PUBLISHED.replace('floor_to_base_link', 'base_link_to_base_footprint')],
    ['entries without a wrapper', PUBLISHED.replace(/^ {2}(data|robot_id|timestamp):.*\n/gm, '')],
    ['NumPy values, and a plane with no matrix', fixture('numpy-tags.yaml')],
  ])('reads %s', (_, text) => {
    const poses = readDualLidar(open(text)).entries.map(({ pose }) => pose);
    expect(poses).toEqual(published.entries.map(({ pose }) => pose.map((value) => expect.closeTo(value, 9))));
  });

  it('lets the matrix win over a plane of the other sign', () => {
    const { entries, notes } = readDualLidar(open(PUBLISHED.replace('distance: -', 'distance: ')));
    expect(entries).toEqual(published.entries);
    expect(notes).toEqual([expect.stringMatching(/disagrees/)]);
  });

  it('keeps Python tags as they are', () => {
    const text = updated(`${fixture('numpy-tags.yaml')}hook: !!python/object/apply:builtins.print [hello]\n`);
    expect(text).toMatch('hook: !!python/object/apply:builtins.print [hello]');
    expect(text).toMatch(/noise: !!python\/object\/apply:numpy\S+\n\s*- &\w+ !!python\/object\/apply:numpy.dtype/);
  });

  it("updates the other revision's key where it is in use", () => {
    const loaded = loadWithPyYaml(updated(PUBLISHED.replace('floor_to_base_link', 'base_link_to_base_footprint')));
    expect(loaded.base_link_to_base_footprint_transform).toEqual(loaded.floor_to_base_link_transform);
  });

  it.each([
    ['a: [1', /old.yaml: is not valid YAML/],
    ['- 1', /does not hold keys/],
    ['a: *nowhere', /has no anchor/],
    ['a: '.padEnd(100_000, '['), /nested deeper/],
    ['right_to_left_transform: &loop [*loop, *loop]', /must be 16 numbers/],
    [PUBLISHED.replace('-0.5365967222717024', '5.0'), /not a rigid transform/],
  ])('refuses bad file %#', (text, message) => {
    expect(() => readDualLidar(open(text))).toThrow(message);
  });
});

describe('stretch_calibration_values.yaml', () => {
  const wrist = { xyz: '0 0 0.1', rpy: '0 0 0', parent: 'arm', child: 'wrist' };
  const version1 = { metadata: { version: '1.0' }, joints: { wrist_joint: { ...wrist, metadata: { robot_id: 'r' } } } };

  it('converts version 1 and keeps its joints', () => {
    const loaded = loadWithPyYaml(updated(JSON.stringify({ robot_calibration: version1 }), updateJointValues));
    expect(loaded).toMatchObject({
      version: '2.0',
      joint_calibration: { wrist_joint: { data: wrist, robot_id: 'r' } },
    });
    expect(loaded).not.toHaveProperty('robot_calibration');
  });

  it('adds to the joints of a version 2 file that calls them robot_calibration', () => {
    const text = JSON.stringify({ version: '2.1', robot_calibration: { wrist_joint: { data: wrist } } });
    const { version, robot_calibration: joints } = loadWithPyYaml(updated(text, updateJointValues));
    expect([version, ...Object.keys(joints)]).toEqual([
      '2.1',
      'wrist_joint',
      'base_ref',
      'lidar_left_joint',
      'lidar_right_joint',
    ]);
  });

  it('reads back what it wrote', () => {
    const { entries } = readJointValues(open(updated(fixture('stretch_calibration_values.yaml'), updateJointValues)));
    const { distanceM, angleRad } = poseError(entries[0].pose, T_FOOTPRINT_BASE);
    expect(distanceM + angleRad).toBeLessThan(1e-12);
  });

  it('refuses a version that it does not know, and says when a version was missing', () => {
    expect(() => updated("version: '3.0'", updateJointValues)).toThrow(/version is 3.0/);
    const unversioned = open(JSON.stringify({ joint_calibration: { wrist_joint: { data: wrist } } }));
    expect(updateJointValues(unversioned, calibration)).toEqual([expect.stringMatching(/had no version/)]);
  });
});
