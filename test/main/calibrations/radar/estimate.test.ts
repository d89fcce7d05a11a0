import { describe, expect, it } from 'vitest';
import { estimatePose } from '../../../../src/main/calibrations/radar/fit/estimate';
import { noiseAt, slanted } from '../../../../src/main/calibrations/radar/fit/residual';
import { solveRadar } from '../../../../src/main/calibrations/radar/solve';
import { isEnough, suggestPlacement } from '../../../../src/main/calibrations/radar/suggestion';
import { Random } from '../../../../src/main/numerics/random';
import { sum } from '../../../../src/main/numerics/statistics';
import { polar } from '../../../../src/main/sources/simulator/vehicle/operator';
import {
  compose,
  fromRows,
  fromXyzRpy,
  IDENTITY,
  invert,
  poseError,
  stepBetween,
  transformPoint,
} from '../../../../src/shared/pose';
import { add, DEGREE, ZERO, type Vec3 } from '../../../../src/shared/vector';
import { settingsWith } from '../../../support/radar-trials';

const TRUTH = fromXyzRpy([-0.4, 0.1, 0.5], [0, 0, 1.55]);
const SPOTS = [4, 6, 9, 13, 18, 24, 5, 21].map((rangeM, i) => polar(rangeM, [0.5, -0.5, 0][i % 3]));
const turned = (degrees: number, shift: Vec3 = ZERO) => compose(fromXyzRpy(shift, [0, 0, degrees * DEGREE]), TRUTH);
const rigWith = (T_radar_lidar?, T_parallel_lidar?) => ({
  lidar: { topic: '', frame: 'lidar' },
  radar: { topic: '', frame: 'radar' },
  T_radar_lidar,
  parallel: T_parallel_lidar && { frame: 'base_link', T_parallel_lidar },
});
const exactPairs = (spots = SPOTS, T = TRUTH) =>
  spots.map((radar) => ({ radar, lidar: transformPoint(invert(T), radar) }));
const solve = (pairs, given = {}, rig = rigWith(turned(2))) =>
  solveRadar({ rig, pairs, findings: [] }, settingsWith(given)).outcome;
const errorOf = ({ transforms }, T = TRUTH) => poseError(T, fromRows(transforms[0].matrix));
const codesOf = ({ findings }) => findings.map(({ code }) => code);

function noisyPairs(spots: Vec3[], random: Random) {
  return exactPairs(spots).map(({ lidar, radar }) => {
    const [along, across] = noiseAt(radar, settingsWith()).map((sigma) => random.gaussian(sigma));
    const azimuth = Math.atan2(radar[1], radar[0]);
    return { lidar, radar: add(radar, add(polar(along, azimuth), polar(across, azimuth + Math.PI / 2))) };
  });
}

describe('the estimators', () => {
  it("follow TIER IV's conventions for the radar in the parallel frame", () => {
    const T_parallel_lidar = fromXyzRpy([0, 0, 0.047], [0, 0, 1.5708]);
    const T_radar_lidar = fromXyzRpy([0.0557, -0.014, 0.1225], [0, 0, 1.5463]);
    const initial = compose(invert(fromXyzRpy([0, 0, -0.0755], [0, 0, 0.0524])), T_parallel_lidar);
    const outcome = solve(exactPairs(SPOTS, T_radar_lidar), { plain: true }, rigWith(initial, T_parallel_lidar));
    const { xyz, rpy } = outcome.metrics.radarInParallelFrame;
    [-0.0561, 0.0127, -0.0755, 0, 0, 0.0245].forEach((value, i) =>
      expect(Math.abs([...xyz, ...rpy][i] - value)).toBeLessThan(1e-4),
    );
    expect(errorOf(outcome, T_radar_lidar).distanceM).toBeLessThan(1e-9);
  });

  it.each([true, false])('recover a tilted radar in 3D, and hold the roll at zero where asked (plain: %s)', (plain) => {
    const spots = SPOTS.map((spot, i) => add(spot, [0, 0, (i % 2) * 1.5]));
    const T_parallel_lidar = fromXyzRpy([1, 0, 2], [0.1, -0.2, 1.5]);
    const radarAt = (roll: number) =>
      compose(invert(fromXyzRpy([1.3, 0.1, 1.6], [roll, 0.04, -0.03])), T_parallel_lidar);
    const run = (type: string, roll: number) =>
      solve(
        exactPairs(spots, radarAt(roll)),
        { plain, transformation_type: type },
        rigWith(turned(0), T_parallel_lidar),
      );
    expect(errorOf(run('svd_3d', 0.01), radarAt(0.01)).distanceM).toBeLessThan(1e-6);
    expect(errorOf(run('roll_zero_3d', 0), radarAt(0)).distanceM).toBeLessThan(1e-6);
    const forced = run('roll_zero_3d', 0.01);
    expect(forced.metrics.radarInParallelFrame.rpy[0]).toBeCloseTo(0, 12);
    expect(forced.transforms[0].sigma.roll).toBeNull();
  });

  it('model the slant range of reflectors above the radar', () => {
    const pairs = exactPairs(SPOTS.map((spot) => add(spot, [0, 0, 0.7]))).map((pair) => ({
      ...pair,
      radar: slanted(pair.radar),
    }));
    expect(errorOf(solve(pairs)).distanceM).toBeLessThan(1e-6);
    expect(errorOf(solve(pairs, { plain: true })).distanceM).toBeGreaterThan(0.02);
  });

  it('keep a radar upside down where the initial pose has it so', () => {
    const flipped = compose(fromXyzRpy(ZERO, [Math.PI, 0, 0]), TRUTH);
    const outcome = solve(exactPairs(SPOTS, flipped), {}, rigWith(flipped, IDENTITY));
    expect(errorOf(outcome, flipped).angleRad).toBeLessThan(1e-6);
  });

  it('do not flip on pairs in one line, and say that those prove little', () => {
    const outcome = solve(
      noisyPairs(
        [4, 8, 12, 16, 20, 24].map((x) => [x, 0, 0]),
        new Random(1),
      ),
      { plain: true },
    );
    expect(errorOf(outcome).angleRad).toBeLessThan(DEGREE);
    expect(codesOf(outcome)).toContain('on-a-line');
  });

  it('fall back to yaw alone with one pair or past the limit on shift, and fail past the limit on turn', () => {
    const one = solve(exactPairs().slice(0, 1));
    expect(one).toMatchObject({ verdict: 'weak', metrics: { estimator: 'yaw_only_rotation_2d' } });
    expect(one.transforms[0].sigma).toMatchObject({ x: null, y: null });
    expect(errorOf(one).angleRad).toBeLessThan(1e-6);
    const shifted = solve(
      exactPairs(),
      { max_initial_calibration_translation_error: 0.05 },
      rigWith(turned(2, [0.1, 0, 0])),
    );
    expect(shifted).toMatchObject({ verdict: 'weak', metrics: { estimator: 'yaw_only_rotation_2d' } });
    for (const plain of [true, false]) {
      expect(solve(exactPairs(), { plain }, rigWith(turned(50)))).toMatchObject({ verdict: 'failed', transforms: [] });
    }
  });
});

describe('wrong pairs', () => {
  const spoiled = () =>
    noisyPairs(SPOTS, new Random(2)).map((pair, i) =>
      i === 3 ? { ...pair, radar: add(pair.radar, [0.9, 0, 0]) } : pair,
    );

  it('are rejected with a reason, unless the user keeps them', () => {
    const { metrics } = solve(spoiled());
    expect(metrics.rejectedPairs).toEqual([3]);
    expect(metrics.pairDetails[3].reason).toContain('beyond where the other pairs put it');
    const kept = solve(spoiled().map((pair) => ({ ...pair, choice: 'kept' })));
    expect(kept).toMatchObject({ verdict: 'weak', metrics: { rejectedPairs: [], usedPairs: 8 } });
  });

  it('are matched again where another echo suits the estimate', () => {
    const sideLobe = fromXyzRpy(ZERO, [0, 0, 15 * DEGREE]);
    const pairs = exactPairs().map((pair, i) =>
      i % 2 ? pair : { ...pair, radar: transformPoint(sideLobe, pair.radar), others: [pair.radar] },
    );
    const outcome = solve(pairs, {}, rigWith(turned(15)));
    expect(outcome.metrics.usedPairs).toBe(8);
    expect(errorOf(outcome).angleRad).toBeLessThan(1e-6);
  });

  it('fail the result when the radar is mirrored or the pairs are random', () => {
    const mirrored = solve(exactPairs().map(({ lidar, radar: [x, y, z] }) => ({ lidar, radar: [x, -y, z] })));
    expect(mirrored.verdict).toBe('failed');
    expect(codesOf(mirrored)).toContain('mirrored');
    const random = new Random(3);
    for (let run = 0; run < 10; run++) {
      const pairs = exactPairs().map((pair) => ({
        ...pair,
        radar: add(pair.radar, polar(random.uniform(0.5, 3), random.uniform(0, 7))),
      }));
      expect(solve(pairs).verdict).toBe('failed');
    }
  });
});

describe('sigma and advice', () => {
  it('holds the truth within 2 sigma on 90 to 99 % of axes', () => {
    const inside = Array.from({ length: 100 }, (_, seed) => {
      const { fit, sigma } = estimatePose(
        rigWith(turned(2)),
        noisyPairs(SPOTS, new Random(seed)),
        settingsWith(),
      ).answer!;
      const { translation, rotation } = stepBetween(TRUTH, fit.T);
      return [translation[0] / sigma.x!, translation[1] / sigma.y!, rotation[2] / sigma.yaw!].filter(
        (z) => Math.abs(z) < 2,
      ).length;
    });
    expect(sum(inside) / 3).toBeGreaterThan(90);
    expect(sum(inside) / 3).toBeLessThan(99);
  });

  it('reaches enough within ten suggested placements, which twenty huddled ones do not', () => {
    const random = new Random(4);
    const estimateOf = (pairs) => estimatePose(rigWith(turned(2)), pairs, settingsWith());
    const pairs = [];
    while (!isEnough(estimateOf(pairs)) && pairs.length < 20)
      pairs.push(...noisyPairs([suggestPlacement(estimateOf(pairs))!.position], random));
    expect(pairs.length).toBeLessThanOrEqual(10);
    const huddled = Array.from({ length: 20 }, () => polar(random.uniform(9, 12), random.uniform(-0.1, 0.1)));
    expect(isEnough(estimateOf(noisyPairs(huddled, random)))).toBe(false);
  });

  it('cross-validates every subset of a few pairs, and scores no more for 300 pairs than for 30', () => {
    const random = new Random(5);
    const folds = (count: number) => {
      const spots = Array.from({ length: count }, () => polar(random.uniform(4, 25), random.uniform(-0.6, 0.6)));
      return solve(noisyPairs(spots, random), { plain: true }).metrics.crossValidation;
    };
    const few = folds(8);
    expect(few.map(({ subsets }) => subsets)).toEqual([56, 70, 56, 28, 8]);
    for (const { heldOut, allPairs } of few) expect(heldOut.distanceM).toBeGreaterThan(allPairs.distanceM);
    const scored = (count: number) => count * sum(folds(count).map(({ subsets }) => subsets));
    expect(scored(300)).toBeLessThan(1.5 * scored(30));
  });
});
