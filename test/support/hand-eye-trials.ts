import { solveHandEye } from '../../src/main/calibrations/hand-eye/solve';
import { Random } from '../../src/main/numerics/random';
import {
  applyStep,
  compose,
  fromRotationVector,
  fromRows,
  invert,
  stepBetween,
  type Pose,
} from '../../src/shared/pose';
import { AXES } from '../../src/shared/result';
import { resolveSettings } from '../../src/shared/settings/declare';
import { handEyeSettings } from '../../src/shared/settings/hand-eye';
import { normalize, scale, type Vec3 } from '../../src/shared/vector';

const HOME = fromRotationVector([0.3, 2.8, 0.1], [0.5, 0.1, 0.6]);
const wave = (timeS: number, k: number) => Math.sin((0.7 + 0.31 * k) * timeS + k) * Math.cos(0.13 * (k + 1) * timeS);
const waves = (timeS: number, first: number, size: number): Vec3 =>
  scale([wave(timeS, first), wave(timeS, first + 1), wave(timeS, first + 2)], size);

/** The hand's move from its home, at a station or a time. */
export const MOTIONS = {
  stations: (random: Random) => fromRotationVector(random.gaussianVector(0.4), random.gaussianVector(0.15)),
  'half turns': (random: Random, at: number) =>
    fromRotationVector(
      [at % 4 === 1 ? Math.PI : 0, at % 4 === 2 ? Math.PI : 0, at % 4 === 3 ? Math.PI : 0],
      random.gaussianVector(0.15),
    ),
  'small turns': (random: Random) => fromRotationVector(random.gaussianVector(0.02), random.gaussianVector(0.15)),
  'one axis': (random: Random) => fromRotationVector([0, 0, random.uniform(-2, 2)], random.gaussianVector(0.15)),
  turntable: (random: Random) =>
    compose(fromRotationVector([0, 0, random.uniform(-2, 2)]), fromRotationVector([0, 0, 0], [0.3, 0, 0])),
  'no turns': (random: Random) => fromRotationVector([0, 0, 0], random.gaussianVector(0.15)),
  stream: (_: Random, timeS: number) => fromRotationVector(waves(timeS, 0, 0.5), waves(timeS, 3, 0.2)),
};

export interface HandEyeTrial {
  motion: keyof typeof MOTIONS;
  seed: number;
  count?: number;
  /** Added to the camera's stamps, it gives the hand's. */
  offsetS?: number;
  /** Of the camera's mount. */
  angleRad?: number;
  /** Changes each camera pose. */
  spoil?: (B: Pose, row: number, random: Random) => Pose;
  settings?: Record<string, unknown>;
}

export function handEyePoses({ motion, seed, count = 20, offsetS = 0, angleRad, spoil = (B) => B }: HandEyeTrial) {
  const random = new Random(seed);
  const X = fromRotationVector(
    scale(normalize(random.gaussianVector()), angleRad ?? random.uniform(0, Math.PI)),
    random.gaussianVector(0.06),
  );
  const Z = fromRotationVector(random.gaussianVector(1), [0.6, 0, 0]);
  const noisy = (T: Pose, m: number, rad: number) =>
    applyStep(T, { translation: random.gaussianVector(m), rotation: random.gaussianVector(rad) });
  const handAt = (at: number) => compose(HOME, MOTIONS[motion](new Random(seed, at), at));
  const times = (length: number, stepS: number) => Array.from({ length }, (_, row) => row * stepS);
  const [handTimes, cameraTimes] =
    motion === 'stream' ? [times(750, 0.02), times(200, 0.071)] : [times(count, 1), times(count, 1)];
  return {
    X,
    hand: handTimes.map((timeS, row) => ({ timeS, row, pose: noisy(handAt(timeS), 0.0001, 0.0002) })),
    camera: cameraTimes.map((timeS, row) => ({
      timeS: timeS - offsetS,
      row,
      pose: spoil(noisy(compose(invert(Z), handAt(timeS), X), 0.001, 0.003), row, random),
    })),
  };
}

export function handEyeTrial(trial: HandEyeTrial) {
  const { X, hand, camera } = handEyePoses(trial);
  const frames = { base: 'base', hand: 'hand', camera: 'camera', target: 'target' };
  const { outcome } = solveHandEye(
    { hand, camera, eyeToHand: false, frames },
    resolveSettings(handEyeSettings, trial.settings),
    { progress: () => {}, threads: 1 },
  );
  const [found] = outcome.transforms;
  const step = found && stepBetween(X, fromRows(found.matrix));
  const errors = step ? [...step.translation, ...step.rotation] : [];
  return {
    ...outcome,
    codes: outcome.findings.map(({ code }) => code),
    distanceM: Math.hypot(...errors.slice(0, 3)),
    angleRad: Math.hypot(...errors.slice(3)),
    /** Each determined axis's error, in its own sigmas. */
    scores: errors.flatMap((error, k) => (found.sigma[AXES[k]] ? Math.abs(error) / found.sigma[AXES[k]]! : [])),
  };
}
