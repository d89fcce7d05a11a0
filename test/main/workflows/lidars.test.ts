import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { STRETCH4_BODY } from '../../../src/main/calibrations/lidar/stretch-body';
import { taskContext } from '../../../src/main/jobs/job';
import { recordCapture } from '../../../src/main/workflows/capture';
import { loadWorkflow } from '../../../src/main/workflows/registry';
import { withReadings } from '../../../src/main/workflows/sources';
import { CALIBRATIONS } from '../../../src/shared/calibrations';
import { compose, fromTranslation, fromXyzRpy, invert } from '../../../src/shared/pose';
import { resolveSettings } from '../../../src/shared/settings/declare';
import { temporaryFolders } from '../../support/folders';
import { LEFT, madeUpResult, RIGHT } from '../../support/results';
import { scriptedSource } from './scripted-source';

// These tests are about what reaches a solver, so both are replaced by one that hands its data back.
const echo = vi.hoisted(() => async ({ captures, ...data }) => {
  const sets = [];
  for (const capture of captures) {
    let count = 0;
    for await (const set of capture.sets) count += Number(set.length === data.lidars.length);
    sets.push(count);
  }
  return {
    outcome: { calibration: 'echo', verdict: 'good', findings: [], transforms: [], metrics: { ...data, sets } },
  };
});
vi.mock('../../../src/main/calibrations/lidar/solve', () => ({ solveAlignment: echo }));
vi.mock('../../../src/main/calibrations/floor/solve', () => ({ solveFloor: echo }));

const newFolder = temporaryFolders();
const near = (pose: readonly number[]) => pose.map((value) => expect.closeTo(value, 9));
const T_base_left = fromXyzRpy([0, 0.1, 1.5], [3, 0.7, 0.7]);
const T_base_right = fromXyzRpy([0, -0.1, 1.5], [3, -0.7, 2.3]);
const tf = [
  ['base_link', LEFT, T_base_left],
  ['base_link', RIGHT, T_base_right],
];
const stretch = (right = {}, robot = { tf }) =>
  scriptedSource(
    {
      '/lidar_points': { frame: 'base_link' },
      '/lidar_points_right': { frame: RIGHT, ...right },
      '/lidar_points_left': { frame: LEFT },
    },
    robot,
  );

const requestFor = (name, { settings = {}, ...rest } = {}) => ({
  setup: {},
  basis: {},
  settings: resolveSettings(CALIBRATIONS[name].settings, settings),
  ...rest,
});
const check = async (name, source, request = {}, span = undefined) =>
  (await loadWorkflow(name)).check({ source, span }, requestFor(name, request), taskContext({}));
const solve = async (name, sources, request = {}) =>
  (
    await (
      await loadWorkflow(name)
    ).solve(
      [sources].flat().map((source) => ({ source })),
      requestFor(name, request),
      taskContext({}),
    )
  ).outcome;
const codesOf = ({ findings }) => findings.map(({ severity, code }) => `${severity} ${code}`);

describe('the check', () => {
  it("takes a Stretch's raw topics, left first, and finds nothing wrong", async () => {
    const { sensors, findings, passed } = await check('align', stretch());
    expect(sensors.map(({ topic }) => topic)).toEqual(['/lidar_points_left', '/lidar_points_right']);
    expect([findings, passed.length]).toEqual([[], 5]);
  });

  it.each([
    [['error silent-topic'], { scans: 0 }],
    [['error no-pairs', 'warning clock-offset'], { clockS: 37 }],
    [['warning missing-transform', 'warning shared-frame'], { frame: LEFT }],
    [['warning missing-transform'], { frame: 'elsewhere' }],
    [['warning few-pairs'], { scans: 3 }],
    [['warning scene-movement'], { rangeAt: (scan, azimuth) => (scan > 5 && azimuth < 0.4 ? 2 : 4) }],
    [['warning robot-moved'], { rangeAt: (scan) => (scan > 5 ? 3 : 4) }],
  ])('finds %j', async (codes, right) => {
    expect(codesOf(await check('align', stretch(right)))).toEqual(codes);
  });

  it('names the lidar of a Stretch that left no topic, and a derived topic that was chosen', async () => {
    const half = scriptedSource(
      { '/lidar_points_left': { frame: LEFT }, '/lidar_points': { frame: 'base_link' } },
      { tf },
    );
    expect((await check('align', half)).findings).toMatchObject([
      { message: '/lidar_points_right has no scans in run.mcap.' },
    ]);
    const setup = { topics: ['/lidar_points_left', '/lidar_points'] };
    expect(codesOf(await check('align', half, { setup }))).toEqual(['warning derived-topic']);
  });

  it('looks only at the chosen stretch', async () => {
    const source = stretch({ rangeAt: (scan) => (scan > 0 ? 3 : 4) });
    expect(codesOf(await check('align', source, {}, { startS: 0.1 }))).toEqual([]);
    await expect(check('align', source, {}, { startS: 5 })).rejects.toThrow(/run.mcap lasts 1.1 s/);
  });
});

describe('an alignment', () => {
  const joint = (name, type, child, xyz) =>
    `<joint name="${name}" type="${type}"><parent link="base_link"/><child link="${child}"/><origin xyz="${xyz}"/><axis xyz="1 0 0"/><limit lower="0" upper="1"/></joint>`;
  const urdf = `<robot name="r"><link name="base_link"/><link name="${LEFT}"/><link name="${RIGHT}"/>
    <link name="arm"><collision><geometry><sphere radius="0.1"/></geometry></collision></link>
    ${joint('l', 'fixed', LEFT, '0 1 0')}${joint('r', 'fixed', RIGHT, '0 -1 0')}${joint('reach', 'prismatic', 'arm', '0 0 0')}</robot>`;

  it.each([
    ['TF', {}, { tf, urdf }, near(compose(invert(T_base_left), T_base_right))],
    ['the URDF where TF has a gap', {}, { tf: tf.slice(0, 1), urdf }, near(fromTranslation([0, -2, 0]))],
    ['the URDF when asked', { guess: 'urdf' }, { tf, urdf }, near(fromTranslation([0, -2, 0]))],
    ['what was typed', { poses: { [RIGHT]: T_base_left } }, { tf }, near(T_base_left)],
    ['nothing when asked', { guess: 'none' }, { tf }, undefined],
    ['nothing where the recorded URDF is broken', {}, { urdf: '<robot' }, undefined],
  ])('starts from %s', async (_, setup, robot, guess) => {
    const { verdict, metrics } = await solve('align', stretch({}, robot), { setup });
    expect([verdict, metrics.lidars[1].T_target_lidar]).toEqual(['good', guess]);
  });

  it("masks the body as each capture's joints pose it, or else a Stretch's known body", async () => {
    const { metrics } = await solve(
      'align',
      [0.2, 0.5].map((reach) => stretch({}, { urdf, joints: { reach } })),
    );
    expect(metrics.sets).toEqual([12, 12]);
    expect(metrics.lidars[0].body.map(({ pose }) => pose)).toEqual(
      [0.2, 0.5].map((x) => near(fromTranslation([x, -1, 0]))),
    );
    expect((await solve('align', stretch())).metrics.lidars[0].body).toHaveLength(STRETCH4_BODY.length);
  });

  it('fails on clocks that disagree, and runs with the tolerance that it advises', async () => {
    const source = stretch({ clockS: 37 });
    expect(await solve('align', source)).toMatchObject({
      verdict: 'failed',
      findings: [{}, { advice: expect.stringMatching(/37.00 s/) }],
    });
    expect((await solve('align', source, { settings: { pairToleranceS: 38, maxScans: 5 } })).metrics.sets).toEqual([5]);
  });

  it('is weak where two lidars share a frame', async () => {
    expect(await solve('align', stretch({ frame: LEFT }))).toMatchObject({ verdict: 'weak' });
  });

  it('gets the same from a capture of a late stretch as from the source', async () => {
    const source = stretch({}, { tf, urdf, joints: { reach: 0.3 } });
    const path = join(newFolder(), 'capture.mcap');
    const reading = { source: { ...source, simulated: true }, span: { startS: 0.5, endS: 0.8 } };
    const capture = await recordCapture('align', reading, requestFor('align'), path, taskContext({}));
    expect(capture.sha256).toBe(createHash('sha256').update(readFileSync(path)).digest('hex'));
    await withReadings([{ source: { kind: 'recording', path } }], async ([captured]) => {
      expect(captured.source.simulated).toBe(true);
      expect((await solve('align', captured.source)).metrics).toEqual({
        ...(await solve('align', source)).metrics,
        sets: [4],
      });
    });
  });
});

describe('the floor', () => {
  const T_left_right = fromXyzRpy([0.1, 0.2, 0.3], [1, 0.5, 2]);
  const posesOf = ({ metrics }) => metrics.lidars.map(({ T_frame_lidar }) => T_frame_lidar);

  it.each([
    ['left', madeUpResult('align', LEFT, RIGHT, T_left_right)],
    ['right', madeUpResult('align', RIGHT, LEFT, invert(T_left_right))],
  ])('keeps the left lidar in place and merges by an alignment whose target was the %s', async (_, align) => {
    const outcome = await solve('floor', stretch({}, { tf: tf.slice(0, 1) }), { basis: { align } });
    expect(outcome).toMatchObject({ findings: [], metrics: { frame: 'base_link' } });
    expect(posesOf(outcome)).toEqual([near(T_base_left), near(compose(T_base_left, T_left_right))]);
    expect(posesOf(await solve('floor', stretch(), { basis: { align } }))).toEqual(posesOf(outcome));
  });

  it('says when it merges by TF', async () => {
    const outcome = await solve('floor', stretch());
    expect([codesOf(outcome), posesOf(outcome)]).toEqual([
      ['note not-aligned'],
      [near(T_base_left), near(T_base_right)],
    ]);
  });

  it("takes base_link's up as its prior in a lidar's own frame", async () => {
    const { metrics } = await solve('floor', stretch(), { setup: { ownFrame: true } });
    expect(metrics).toMatchObject({ frame: LEFT, up: near(T_base_left.slice(8, 11)) });
  });

  it.each([
    ['is silent', { scans: 0 }, 'note silent-topic'],
    ['has no place in TF', { frame: 'elsewhere' }, 'note missing-transform'],
  ])('goes on without a lidar that %s', async (_, right, code) => {
    const outcome = await solve('floor', stretch(right));
    expect([codesOf(outcome), posesOf(outcome)]).toEqual([[code], [near(T_base_left)]]);
  });
});
