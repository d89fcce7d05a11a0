import { describe, expect, it } from 'vitest';
import { changedShare } from '../../../src/main/calibrations/lidar/movement';
import { solveAlignment } from '../../../src/main/calibrations/lidar/solve';
import { JT128 } from '../../../src/main/sources/simulator/lidar-models';
import { createScene, type SceneName } from '../../../src/main/sources/simulator/scenes';
import { createStretch, type RobotOptions } from '../../../src/main/sources/simulator/stretch';
import { recordsOf } from '../../../src/shared/cloud';
import {
  compose,
  fromRows,
  fromTranslation,
  fromXyzRpy,
  invert,
  rotate,
  stepBetween,
  transformPoint,
} from '../../../src/shared/pose';
import type { Outcome } from '../../../src/shared/result';
import { alignSettings } from '../../../src/shared/settings/align';
import { resolveSettings } from '../../../src/shared/settings/declare';
import { DEGREE, ZERO } from '../../../src/shared/vector';
import { align, alignDataOf, captureOf, errorOf, truthOf } from '../../support/simulation';
import { createRig, facing, NARROW_DOME, shuffle } from '../../support/trials';

const stretch = (scene: SceneName, seed: number, options: Partial<RobotOptions> = {}) =>
  createStretch({ scene: createScene(scene, seed), seed, ...options });
const codesOf = ({ findings }: Outcome) => findings.map(({ code }) => code);

function expectWithin(outcome: Outcome, truth: readonly number[], mm: number, degrees: number, index = 0) {
  const error = errorOf(outcome.transforms[index], truth);
  expect(error.mm).toBeLessThan(mm);
  expect(error.degrees).toBeLessThan(degrees);
}

describe('two lidars in a room', () => {
  it('are aligned to a millimetre, with the same numbers at any thread count', async () => {
    const robot = stretch('room', 1);
    const { outcome, review } = await align(alignDataOf(robot, 10));
    expect(outcome.verdict).toBe('good');
    expectWithin(outcome, truthOf(robot), 1.5, 0.025);
    expect((await align(alignDataOf(robot, 10), {}, 3)).outcome).toEqual(outcome);

    const { clouds, frame } = review();
    expect([frame, ...clouds.map(({ name }) => name)]).toEqual(['base_link', 'lidar_left_link', 'lidar_right_link']);
    const gaps = clouds[1].residualM!.filter(Number.isFinite).map(Math.abs).sort();
    expect(gaps[gaps.length >> 1]).toBeLessThan(0.01);
    // The mast, at its middle, is masked.
    const mast = transformPoint(invert(clouds[1].after), [-0.093, -0.098, 0.9]);
    const nearMast = clouds[1].xyz.filter(
      (_, at, xyz) => at % 3 === 0 && Math.hypot(...mast.map((value, axis) => xyz[at + axis] - value)) < 0.3,
    );
    expect(nearMast).toHaveLength(0);
  });

  it('reveal a faulty channel and a range offset, which leave the pose alone', async () => {
    const robot = stretch('room', 2, { model: { ...JT128, rangeOffsetM: 0.015 } });
    robot.lidars[1].sensor.channelErrors[40].rangeM += 0.035;
    const { outcome } = await align(alignDataOf(robot, 10));
    const [left, right] = outcome.metrics.channels as { standingOut: number[]; rangeOffsetM: number }[];
    expect([left.standingOut, right.standingOut]).toEqual([[], [40]]);
    expect(Math.abs(right.rangeOffsetM - 0.015)).toBeLessThan(0.004);
    expect(codesOf(outcome)).toContain('channel-stands-out');
    expectWithin(outcome, truthOf(robot), 2, 0.025);
  });

  it('take nothing for free that a guess 20 cm off merely fails to match', async () => {
    const robot = stretch('symmetric', 2);
    for (const translation of [
      [0.2, 0, 0],
      [0, 0.2, 0],
      [0, 0, 0.2],
    ] as const) {
      const { outcome } = await align(alignDataOf(robot, 1, compose(fromTranslation(translation), truthOf(robot))));
      expect(codesOf(outcome)).not.toContain('unobservable-axis');
      expectWithin(outcome, truthOf(robot), 5, 0.08);
    }
  });

  it('are fused although the azimuths drift from scan to scan, as real ones do', async () => {
    const aim = (channel: number, column: number, scan: number) => JT128.aim(channel, column + 0.37 * scan, scan);
    const robot = stretch('room', 6, { model: { ...JT128, aim, repeats: false } });
    const { outcome } = await align(alignDataOf(robot, 6));
    expect(outcome).toMatchObject({ verdict: 'good', metrics: { scans: 6, stations: 1 } });
    expectWithin(outcome, truthOf(robot), 2, 0.03);
  });

  it('use only the still stretches of a capture in which the robot moved', async () => {
    const robot = stretch('room', 3, { T_world_footprint: shuffle });
    const { outcome } = await align(alignDataOf(robot, 16));
    expect(outcome).toMatchObject({ verdict: 'good', metrics: { stations: 2 } });
    expect(codesOf(outcome)).toContain('robot-moved');
    expectWithin(outcome, truthOf(robot), 2, 0.03);
  });

  it('are weak when the robot never stood still', async () => {
    const robot = stretch('room', 3, { T_world_footprint: (timeS) => fromXyzRpy(ZERO, [0, 0, timeS]) });
    const { outcome } = await align(alignDataOf(robot, 3));
    expect(outcome.verdict).toBe('weak');
    expect(codesOf(outcome)).toContain('never-still');
  });

  it('are aligned in survey coordinates too', async () => {
    const robot = stretch('room', 4);
    const origin = [551_000, 249_000, 1800] as const;
    const scans = robot.lidars.map(({ sensor }) => ({ ...sensor.scan(0), origin }));
    const data = alignDataOf(robot, 1);
    const shift = fromTranslation(origin);
    const lidars = data.lidars.map(({ frame, T_target_lidar: T }) => ({
      frame,
      T_target_lidar: T && compose(shift, T, invert(shift)),
    }));
    const { outcome } = await align({ lidars, captures: [{ sets: [scans], expectedCount: 1 }] });
    const local = compose(invert(shift), fromRows(outcome.transforms[0].matrix), shift);
    expect(Math.hypot(...stepBetween(local, truthOf(robot)).translation)).toBeLessThan(0.01);
  });

  it('stop when cancelled', async () => {
    const controller = new AbortController();
    const context = { threads: 1, signal: controller.signal, progress: () => controller.abort() };
    await expect(
      solveAlignment(alignDataOf(stretch('floor', 1), 5), resolveSettings(alignSettings), context),
    ).rejects.toThrow(/abort/);
  });
});

describe('what a scene cannot tell', () => {
  it("is named, drawn, kept at the guess and given no sigma: a corridor's length", async () => {
    const robot = stretch('corridor', 1);
    const data = alignDataOf(robot, 3);
    const { outcome, review } = await align(data);
    const [transform] = outcome.transforms;
    expect(outcome.verdict).toBe('weak');
    expect(outcome.findings[0]).toMatchObject({
      code: 'unobservable-axis',
      message: expect.stringContaining('slide forward and back'),
    });
    expect(transform.sigma).toMatchObject({ x: null, y: null, z: null, yaw: expect.any(Number) });
    const [free] = review().freeAxes;
    expect(Math.abs(free.direction[0])).toBeGreaterThan(0.999);
    const moved = rotate(
      robot.lidars[0].nominal,
      stepBetween(data.lidars[1].T_target_lidar!, fromRows(transform.matrix)).translation,
    );
    expect(Math.abs(moved[0])).toBeLessThan(0.0005);
  });

  it('is told by a second capture after a quarter turn', async () => {
    const robots = [0, 90].map((deg) =>
      stretch('corridor', 1, { T_world_footprint: () => fromXyzRpy(ZERO, [0, 0, deg * DEGREE]) }),
    );
    const { outcome } = await align({
      ...alignDataOf(robots[0], 3),
      captures: robots.map(({ lidars }) => captureOf(lidars, 3)),
    });
    expect(outcome.verdict).toBe('good');
    expectWithin(outcome, truthOf(robots[0]), 2, 0.03);
  });

  it('is two slides and a turn on a bare floor', async () => {
    const { review } = await align(alignDataOf(stretch('floor', 1), 1));
    expect(review().freeAxes.map(({ kind }) => kind)).toEqual(['translation', 'translation', 'rotation']);
    expect(review().freeAxes[2].label).toBe('turn in yaw');
  });

  it('is offered as rivals in a symmetric room, and picking the right one settles it', async () => {
    const robot = stretch('symmetric', 1);
    const { outcome } = await align(alignDataOf(robot, 2, 'none'));
    expect(outcome.verdict).toBe('weak');
    expect(codesOf(outcome)).toContain('ambiguous');
    const right = [...outcome.transforms, ...outcome.rivals!].find((pose) => errorOf(pose, truthOf(robot)).mm < 20);
    const picked = await align(alignDataOf(robot, 2, fromRows(right!.matrix)));
    expect(picked.outcome.verdict).toBe('good');
    expectWithin(picked.outcome, truthOf(robot), 3, 0.05);
  });

  it.each([false, true])('fails for an empty cloud (plain: %s)', async (plain) => {
    const robot = stretch('floor', 1);
    const empty = recordsOf({ count: 200, xyz: new Float32Array(600).fill(NaN), origin: ZERO });
    const captures = [{ sets: [[robot.lidars[0].sensor.scan(0), empty]], expectedCount: 1 }];
    const { outcome, review } = await align({ ...alignDataOf(robot, 1), captures }, { plain });
    expect(outcome).toMatchObject({
      verdict: 'failed',
      transforms: [],
      findings: [{ message: expect.stringContaining('lidar_right_link') }],
    });
    expect(review().clouds).toEqual([]);
  });
});

it('aligns a ring of lidars through their neighbours, and closes the loop', async () => {
  const wide = {
    ...NARROW_DOME,
    aim: (channel: number, column: number) =>
      [(column * Math.PI) / 300, (12 + 1.2 * channel) * DEGREE] as [number, number],
  };
  const rig = createRig(
    createScene('room', 5),
    5,
    [0, 90, 180, 270].map((heading) => facing(heading, 0)),
    wide,
  );
  const { outcome } = await align(alignDataOf(rig, 4));
  expect(outcome.verdict).toBe('good');
  for (const lidar of [1, 2, 3]) expectWithin(outcome, truthOf(rig, lidar), 5, 0.08, lidar - 1);
  expect(outcome.metrics.pairs).toContainEqual(
    expect.objectContaining({ source: 'lidar_2', target: expect.not.stringMatching('lidar_0') }),
  );
  const [loop] = outcome.metrics.loops as { distanceM: number }[];
  expect(loop.distanceM).toBeGreaterThan(0);
  expect(loop.distanceM).toBeLessThan(0.02);
});

it('tells a still scene from people walking and from a robot that turns', () => {
  const shareOf = (robot: ReturnType<typeof stretch>) => {
    const { sensor } = robot.lidars[0];
    const first = sensor.scan(0);
    return changedShare({ ...first, bytes: first.bytes.slice() }, sensor.scan(10));
  };
  expect(shareOf(stretch('room', 1))).toBeLessThan(0.01);
  expect(shareOf(stretch('people', 1))).toBeGreaterThan(0.02);
  expect(shareOf(stretch('people', 1))).toBeLessThan(0.2);
  expect(
    shareOf(stretch('room', 1, { T_world_footprint: (timeS) => fromXyzRpy(ZERO, [0, 0, 2 * DEGREE * timeS]) })),
  ).toBeGreaterThan(0.2);
});
