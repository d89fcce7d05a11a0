import { describe, expect, it } from 'vitest';
import { createScene } from '../../../src/main/sources/simulator/scenes';
import { createStretch } from '../../../src/main/sources/simulator/stretch';
import { applyStep, compose, fromXyzRpy, IDENTITY } from '../../../src/shared/pose';
import type { Outcome } from '../../../src/shared/result';
import { box, type Solid } from '../../../src/shared/solid';
import { DEGREE, ZERO } from '../../../src/shared/vector';
import { captureOf, deviationsOf, errorOf, floor, floorDataOf } from '../../support/simulation';
import { createRig, SPINNING_32 } from '../../support/trials';

const codesOf = ({ findings }: Outcome) => findings.map(({ code }) => code);
const GROUND = box([50, 50, 1], [0, 0, -0.5]);
const wallsAt = (x: number, y: number) =>
  [-1, 1].flatMap((side) => [box([1, 20, 8], [side * (x + 0.5), 0, 4]), box([20, 1, 8], [0, side * (y + 0.5), 4])]);

describe('the floor under a Stretch', () => {
  it('is found to a millimetre, and defines base_footprint', async () => {
    const robot = createStretch({ scene: createScene('room', 1), seed: 1 });
    const { outcome, review } = await floor(floorDataOf(robot, 10));
    const [transform] = outcome.transforms;
    expect(outcome.verdict).toBe('good');
    expect(errorOf(transform, robot.T_footprint_base).mm).toBeLessThan(2);
    expect(errorOf(transform, robot.T_footprint_base).degrees).toBeLessThan(0.03);
    for (const deviation of deviationsOf(transform, robot.T_footprint_base))
      expect(Math.abs(deviation)).toBeLessThan(3);
    const { normal, heightM, flatnessM, coverage } = outcome.metrics as Record<string, number> & { normal: number[] };
    [...normal, heightM].forEach((value, index) => expect(transform.matrix[2][index]).toBeCloseTo(value, 12));
    for (const zero of [transform.matrix[1][0], transform.xyz[0], transform.xyz[1]]) expect(zero).toBeCloseTo(0, 12);
    expect(flatnessM).toBeLessThan(0.01);
    expect(coverage).toBeGreaterThan(0.7);
    expect(review().clouds[0].inlier!.reduce((sum, flag) => sum + flag, 0)).toBeGreaterThan(5000);
  });

  it('is weak when the lidars were not aligned', async () => {
    const data = floorDataOf(createStretch({ scene: createScene('room', 2), seed: 2 }), 1);
    const off = applyStep(data.lidars[1].T_frame_lidar, { translation: ZERO, rotation: [0.8 * DEGREE, 0, 0] });
    const { outcome } = await floor({ ...data, lidars: [data.lidars[0], { ...data.lidars[1], T_frame_lidar: off }] });
    expect(outcome.verdict).toBe('weak');
    expect(codesOf(outcome)).toContain('lidars-disagree');
  });

  it('fails when only a platform is in view', async () => {
    const robot = createStretch({ scene: { solids: [box([8, 8, 0.1], [0, 0, -0.75])] }, seed: 1 });
    expect((await floor(floorDataOf(robot, 1))).outcome).toMatchObject({
      verdict: 'failed',
      transforms: [],
      findings: [{ code: 'no-floor' }],
    });
  });

  it("has its own slope told from the robot's tilt by two headings", async () => {
    const tipped = fromXyzRpy(ZERO, [0.3 * DEGREE, -0.4 * DEGREE, 0]);
    const scene = {
      solids: createScene('room', 3).solids.map(({ shape, pose }) => ({ shape, pose: compose(tipped, pose) })),
    };
    const robots = [0, 150].map((deg) =>
      createStretch({ scene, seed: 3, T_world_footprint: () => fromXyzRpy(ZERO, [0, 0, deg * DEGREE]) }),
    );
    const data = floorDataOf(robots[0], 4);
    const truth = robots[0].T_footprint_base;
    expect(errorOf((await floor(data)).outcome.transforms[0], truth).degrees).toBeGreaterThan(0.45);
    const { outcome } = await floor({ ...data, captures: robots.map(({ lidars }) => captureOf(lidars, 4)) });
    expect(errorOf(outcome.transforms[0], truth).degrees).toBeLessThan(0.03);
    expect(outcome.metrics.slopeDeg).toBeCloseTo(0.5, 1);
  });
});

describe('with no description to go by, the floor wins against a larger', () => {
  const everyWay = {
    ...SPINNING_32,
    channels: 96,
    aim: (channel: number, column: number) =>
      [(column * Math.PI) / 600, (1.75 * channel - 83) * DEGREE] as [number, number],
  };
  const heightIn = async (solids: Solid[], mount = fromXyzRpy([0, 0, 1.5], [0.03, -0.05, 0])) => {
    const { lidars } = createRig({ solids: [GROUND, ...solids] }, 1, [mount], everyWay);
    const { outcome } = await floor({
      frame: 'lidar',
      lidars: [{ frame: 'lidar', T_frame_lidar: IDENTITY }],
      captures: [captureOf(lidars, 1)],
    });
    for (const deviation of deviationsOf(outcome.transforms[0], mount)) expect(Math.abs(deviation)).toBeLessThan(4);
    return outcome.metrics.heightM as number;
  };

  it.each<[string, Solid[]]>([
    ['table', [...wallsAt(2, 1.6), box([2.4, 3, 0.04], [0.75, 0, 0.74])]],
    ['bed', [...wallsAt(1.6, 1.1), box([2, 2.2, 0.5], [0.6, 0, 0.25])]],
    ['ceiling', [...wallsAt(3, 3), box([9, 9, 1], [0, 0, 3]), box([6, 2, 1.2], [0, 2, 0.6])]],
    ['wall', wallsAt(0.8, 5)],
    ['table as large as a room', [...wallsAt(4, 3), box([5, 5.8, 0.04], [1.4, 0, 0.74])]],
  ])('%s', async (_, solids) => {
    expect(Math.abs((await heightIn(solids)) - 1.5)).toBeLessThan(0.015);
  });

  it('tilt of the lidar than is expected', async () => {
    expect(await heightIn([], fromXyzRpy([0, 0, 1.5], [0, 45 * DEGREE, 0]))).toBeCloseTo(1.5, 2);
  });
});
