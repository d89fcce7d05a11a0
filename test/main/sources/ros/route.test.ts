import { describe, expect, it } from 'vitest';
import { ArmScale } from '../../../../src/main/sources/ros/robot/arm-scale';
import { inShortSteps, stretchRoute } from '../../../../src/main/sources/ros/robot/route';

describe("a Stretch's route", () => {
  const stowed = { lift: 0.15, arm: 0, wrist_yaw: 3.14 };
  const out = { lift: 0.8, arm: 0.3, wrist_yaw: 0 };

  it('raises the lift first, and lowers it last', () => {
    expect(stretchRoute(stowed, out)).toEqual([{ lift: 0.8 }, { arm: 0.3 }, { wrist_yaw: 0 }]);
    expect(stretchRoute(out, stowed)).toEqual([{ wrist_yaw: 3.14 }, { arm: 0 }, { lift: 0.15 }]);
  });

  it('lifts a wrist clear of the base to turn it, and leaves out what is in place', () => {
    expect(stretchRoute(stowed, { wrist_yaw: 0, arm: 0.001 })).toEqual([
      { lift: 0.4 },
      { wrist_yaw: 0 },
      { lift: 0.15 },
    ]);
  });

  it('turns the joints that a stop would leave out in short steps', () => {
    const steps = inShortSteps({ wrist_roll: 0 }, { wrist_roll: 1 });
    expect(steps.map(({ wrist_roll }) => wrist_roll)).toEqual([1 / 3, 2 / 3, 1]);
    expect(inShortSteps(stowed, { lift: 1 })).toEqual([{ lift: 1 }]);
  });
});

describe("the arm's factor", () => {
  it.each([
    [0.4, 1.25],
    [0.5, 1],
    [0.3, undefined],
  ])('with 0.5 m read as %s m, is %s', (reportedM, factor) => {
    const scale = new ArmScale();
    for (let times = 0; times < 2; times++) scale.observe(0.5, reportedM, true);
    expect(scale.factor).toBe(factor);
  });

  it('is not taken from late feedback about a move that has ended', () => {
    const scale = new ArmScale();
    for (const trueM of [0.34, 0.37, 0.4]) scale.observe(trueM, 0.4, true);
    expect([scale.factor, scale.mayBeAt(0.5, 0.4, 0.015)]).toEqual([undefined, true]);
  });

  it('is not taken from a reading that lags behind a moving arm', () => {
    const scale = new ArmScale();
    for (let trueM = 0.01; trueM < 0.14; trueM += 0.003) scale.observe(trueM, trueM - 0.015, false);
    expect(scale.bounds(0.4)).toEqual([0.4, 0.5]);
  });
});
