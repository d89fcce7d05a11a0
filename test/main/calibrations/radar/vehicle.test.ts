import { describe, expect, it } from 'vitest';
import { Background } from '../../../../src/main/calibrations/radar/detect/background';
import { Detector } from '../../../../src/main/calibrations/radar/detect/detector';
import { findGround } from '../../../../src/main/calibrations/radar/detect/ground';
import { createVehicle } from '../../../../src/main/sources/simulator/vehicle/vehicle';
import { walkWords } from '../../../../src/main/workflows/radar/session/scene';
import { Session } from '../../../../src/main/workflows/radar/session/session';
import { DEGREE } from '../../../../src/shared/vector';
import { collectAll, framesOf, rigOf, scoreRun, settingsWith } from '../../../support/radar-trials';
import { withThinLidar } from '../../../support/thin-lidar';

describe('on the simulated vehicle', { timeout: 120_000 }, () => {
  it('takes no person or ghost, from a guess 15 degrees off that the plain method cannot use', () => {
    const vehicle = withThinLidar(createVehicle({ seed: 5, placements: 7, yawErrorRad: 15 * DEGREE }));
    const [ours, plain] = collectAll(vehicle, [{}, { plain: true }], { every: 3 }).map((it) => scoreRun(vehicle, it));
    // So turned, the radar no longer covers every placement.
    expect(ours.pairs).toBeGreaterThanOrEqual(5);
    expect(ours.falsePairs).toBe(0);
    expect(Math.max(...ours.sigmas.map(Math.abs))).toBeLessThan(3);
    expect(plain.verdict).not.toBe('good');
  });

  it('leads the operator through the first pair, and marks the next place on the ground', () => {
    const vehicle = createVehicle({ seed: 1 });
    const session = new Session({ rig: rigOf(vehicle), findings: [] }, settingsWith());
    session.obey({ op: 'learn' });
    session.obey({ op: 'collect', collecting: 'hands-free' });
    const cues = new Set();
    for (const frame of framesOf(vehicle, { every: 2, untilS: 19 })) {
      session.step(frame);
      cues.add(session.prompter.prompt.cue);
    }
    expect([...cues].join()).toMatch(/^Stay out.*Set down.*Wait,1 pair/);
    const { next, status } = session.view({ background: 0, solution: 0 });
    expect(status.pairs).toEqual(['used']);
    expect(next.ground[2]).toBeCloseTo(0, 1);
  });

  it('completes the background although the radar sees nothing', () => {
    const vehicle = createVehicle({ seed: 1 });
    const detector = new Detector(rigOf(vehicle), settingsWith({ background_extraction_timeout: 2 }));
    detector.learnBackground();
    for (const frame of framesOf(vehicle, { every: 5, untilS: 3 })) detector.process({ ...frame, returns: [] });
    expect(detector.learnt.end).toBe('time-limit');
  });
});

describe('the stages', () => {
  it('take the ground and not a larger wall, with its normal upwards', () => {
    const grid = (count: number, place) => Array.from({ length: count }, (_, i) => place(i % 30, Math.floor(i / 30)));
    const points = [...grid(3000, (a, b) => [6, a / 3, b / 25 - 2]), ...grid(600, (a, b) => [a / 6, b / 2, -2])];
    const { normal, offset } = findGround(Float32Array.from(points.flat()), [0, 0, 1], settingsWith());
    expect([normal[2], offset]).toEqual([expect.closeTo(1, 3), expect.closeTo(-2, 1)]);
  });

  it('keep a background of 1 cm voxels over a kilometre', () => {
    const background = new Background(0.01, 0.02);
    background.learn(Float32Array.of(-500, 500, 0, 500, -500, 3));
    expect([background.covers(500, -500, 3), background.covers(500, -500, 3.1)]).toEqual([true, false]);
  });

  it('give directions as somebody who faces the vehicle needs them', () => {
    expect([walkWords([5, 0, 0], [9, 2, 0]), walkWords([5, 0, 0], [5.2, 0, 0])]).toEqual(['Back 4 · Right 2', 'Here']);
  });
});
