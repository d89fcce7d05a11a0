import { beforeAll, describe, expect, it } from 'vitest';
import { measureDrift } from '../../../src/main/workflows/drift/check';
import { InputError } from '../../../src/shared/errors';
import { applyStep, compose, fromXyzRpy, IDENTITY, invert } from '../../../src/shared/pose';
import { describeTransform } from '../../../src/shared/result';
import { checkSettings } from '../../../src/shared/settings/check';
import { resolveSettings } from '../../../src/shared/settings/declare';
import { DEGREE, ZERO } from '../../../src/shared/vector';
import { calibratedRobot, COARSE } from '../../support/drift-trials';
import { LEFT, madeUpAlignment, madeUpResult, RIGHT } from '../../support/results';

const KNOCK = 0.3 * DEGREE;

describe('a simulated robot, checked in another room', () => {
  let robot: Awaited<ReturnType<typeof calibratedRobot>>;
  beforeAll(async () => {
    robot = await calibratedRobot(3, { model: COARSE, maxScans: 10 });
  }, 120_000);

  it('is still calibrated while nothing has moved, with people about', async () => {
    expect(await robot.check({ place: 11, scene: 'people' })).toMatchObject({
      verdict: 'good',
      state: 'calibrated',
      moved: [],
    });
  });

  it.each([
    ['left', LEFT, 'sensor-moved'],
    ['right', RIGHT, 'sensor-moved'],
    ['base', 'base_link', 'floor-moved'],
  ] as const)('names the %s after a knock of 0.3°, and its size', async (part, frame, code) => {
    const report = await robot.check({ place: 12, knock: { part, rotation: [0.6 * KNOCK, -0.8 * KNOCK, 0] } });
    expect(report).toMatchObject({ verdict: 'failed', state: 'moved', moved: [{ frame }], findings: [{ code }] });
    expect(report.moved[0].angleRad / DEGREE).toBeCloseTo(0.3, 1);
    expect(report.moved[0].sigmas).toBeGreaterThan(8);
  });

  it('does not guess which lidar turned about the vertical', async () => {
    const { moved } = await robot.check({ place: 13, knock: { part: 'left', rotation: [0, 0, KNOCK] } });
    expect(moved).toMatchObject([{ frame: null, candidates: [RIGHT, LEFT] }]);
  });

  it('is not passed in a corridor, which hides a slide along it', async () => {
    const report = await robot.check({
      place: 14,
      scene: 'corridor',
      knock: { part: 'right', translation: [0.03, 0, 0] },
    });
    expect(report).toMatchObject({ verdict: 'weak', state: 'unsure' });
    expect(report.findings.map(({ code }) => code)).toContain('cannot-tell');
  });
});

describe('the judgement', () => {
  const sigma = { x: 3e-4, y: 3e-4, z: 3e-4, roll: 1e-4, pitch: 1e-4, yaw: 1e-4 };
  const RIG = {
    top: IDENTITY,
    port: fromXyzRpy([0, 1, -1], [0, Math.PI / 2, 0]),
    starboard: fromXyzRpy([0, -1, -1], [0, 0, Math.PI]),
  };

  function alignmentOf({ top, ...others }, spread = sigma) {
    const transforms = Object.entries(others).map(([frame, pose]) =>
      describeTransform('top', frame, compose(invert(top), pose), spread),
    );
    return madeUpAlignment({ transforms });
  }
  const turned = (frame: string, angle: number) => ({
    ...RIG,
    [frame]: applyStep(RIG[frame], { translation: ZERO, rotation: [0, 0, angle] }),
  });
  const judged = (result) =>
    measureDrift({ align: alignmentOf(RIG) }, resolveSettings(checkSettings), async () => ({ result }));

  it.each(Object.keys(RIG))('finds %s among three lidars with no floor', async (frame) => {
    const { moved } = await judged(alignmentOf(turned(frame, KNOCK)));
    expect(moved).toMatchObject([{ frame, angleRad: expect.closeTo(KNOCK, 9), distanceM: expect.closeTo(0, 9) }]);
  });

  it('lets pass what is many sigma but too small to matter', async () => {
    expect(await judged(alignmentOf(turned('port', 0.06 * DEGREE)))).toMatchObject({ state: 'calibrated' });
  });

  it('is unsure of data too coarse to show a knock', async () => {
    const coarse = alignmentOf(turned('port', KNOCK), { ...sigma, yaw: 0.1 * DEGREE });
    expect(await judged(coarse)).toMatchObject({ verdict: 'weak', state: 'unsure' });
  });

  it('lets weak data raise a doubt, and prove only a large move', async () => {
    const weak = { verdict: 'weak', findings: [{ code: 'never-still', severity: 'warning', message: '', advice: '' }] };
    const stateAfter = async (angle: number) =>
      (await judged({ ...alignmentOf(turned('port', angle)), ...weak })).state;
    expect([await stateAfter(KNOCK), await stateAfter(3 * KNOCK)]).toEqual(['unsure', 'moved']);
  });

  it('still judges the lidars where the floor cannot be placed', async () => {
    const accepted = { align: alignmentOf(RIG), floor: madeUpResult('floor', 'base_footprint', 'base_link', IDENTITY) };
    const report = await measureDrift(accepted, resolveSettings(checkSettings), async (calibration) => {
      if (calibration === 'floor') throw new InputError('No TF.');
      return { result: accepted.align };
    });
    expect(report).toMatchObject({ verdict: 'weak', comparisons: [{ state: 'agrees' }, { state: 'agrees' }] });
  });

  it('fails on data that cannot be solved, or is of other frames', async () => {
    const findings = [{ code: 'no-overlap', severity: 'error', message: 'No overlap.', advice: '' }];
    for (const result of [madeUpAlignment({ verdict: 'failed', transforms: [], findings }), madeUpAlignment()]) {
      const report = await judged(result);
      expect(report).toMatchObject({ verdict: 'failed', state: 'unsure', comparisons: [] });
      expect(report.findings[0].code).toBe('not-measured');
    }
  });
});
