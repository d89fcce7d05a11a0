// Seeded alignment problems of many kinds, for the tests and the benchmarks.
import type { AlignData } from '../../src/main/calibrations/lidar/data';
import { Random } from '../../src/main/numerics/random';
import { SimulatedLidar } from '../../src/main/sources/simulator/lidar';
import { JT128, NON_REPEATING, spinningLidar, type LidarModel } from '../../src/main/sources/simulator/lidar-models';
import { createScene, type Scene, type SceneName } from '../../src/main/sources/simulator/scenes';
import { createStretch, type RobotOptions } from '../../src/main/sources/simulator/stretch';
import { applyStep, fromXyzRpy, IDENTITY, type Pose } from '../../src/shared/pose';
import { DEGREE, normalize, scale } from '../../src/shared/vector';
import { align, alignDataOf, captureOf, deviationsOf, errorOf, truthOf } from './simulation';

interface Trial {
  data: AlignData;
  /** Missing when there is no right answer. */
  truth?: Pose;
}

const SCANS = 10;

/** A dome that sees only within 55 degrees of its axis. */
export const NARROW_DOME = spinningLidar(
  Array.from({ length: 64 }, (_, channel) => 35 + (54 * channel) / 63),
  600,
  60,
);
export const SPINNING_32 = spinningLidar(
  Array.from({ length: 32 }, (_, channel) => -25 + (40 * channel) / 31),
  1200,
  80,
);

/** Lidars on no robot, each a little off the mount that it is said to have. */
export function createRig(scene: Scene, seed: number, mounts: readonly Pose[], model: LidarModel = JT128) {
  const random = new Random(seed, 2);
  const lidars = mounts.map((nominal, index) => {
    const T_base_lidar =
      index === 0
        ? nominal
        : applyStep(nominal, {
            translation: random.gaussianVector(0.008),
            rotation: random.gaussianVector(0.6 * DEGREE),
          });
    const sensor = new SimulatedLidar({
      model,
      T_base_lidar,
      body: [],
      scene,
      T_world_base: () => IDENTITY,
      seed: random.bits(),
    });
    return { frame: `lidar_${index}`, nominal, T_base_lidar, sensor };
  });
  return { lidars, body: [] };
}

/** A dome whose axis points outward at a heading, and a little down. */
export const facing = (headingDeg: number, downDeg = 5) => {
  const heading = headingDeg * DEGREE;
  return fromXyzRpy([0.25 * Math.cos(heading), 0.25 * Math.sin(heading), 1.1], [0, (90 + downDeg) * DEGREE, heading]);
};

/** Up to 2 m and 120 degrees off. */
function farFrom(truth: Pose, seed: number) {
  const random = new Random(seed, 3);
  const some = (most: number) => scale(normalize(random.gaussianVector()), random.uniform(0.25, 1) * most);
  return applyStep(truth, { translation: some(2), rotation: some(120 * DEGREE) });
}

type Guess = 'nominal' | 'far' | 'none';

function trialOf(robot: Parameters<typeof alignDataOf>[0], seed: number, guess: Guess, scans = SCANS): Trial {
  const truth = truthOf(robot);
  return { data: alignDataOf(robot, scans, guess === 'far' ? farFrom(truth, seed) : guess), truth };
}

const stretchIn =
  (scene: SceneName, guess: Guess, scans = SCANS, options: Partial<RobotOptions> = {}) =>
  (seed: number) =>
    trialOf(createStretch({ scene: createScene(scene, seed), seed, ...options }), seed, guess, scans);

const sliver = (guess: Guess) => (seed: number) => {
  const apartDeg = new Random(seed, 4).uniform(145, 175);
  return trialOf(createRig(createScene('room', seed), seed, [facing(0), facing(apartDeg)]), seed, guess);
};

const apart = (seed: number) =>
  trialOf(createRig(createScene('room', seed), seed, [facing(0), facing(180)], NARROW_DOME), seed, 'nominal');

function unrelated(seed: number): Trial {
  const [here, there] = [seed, seed + 100_000].map((room) => createStretch({ scene: createScene('room', room), seed }));
  const data = alignDataOf(here, SCANS, seed % 2 ? 'nominal' : 'none');
  return { data: { ...data, captures: [captureOf([here.lidars[0], there.lidars[1]], SCANS)] } };
}

/** Still, then driving and turning for half a second, then still again. */
export function shuffle(timeS: number) {
  const done = Math.min(1, Math.max(0, (timeS - 0.55) / 0.5));
  return fromXyzRpy([0.3 * done, 0, 0], [0, 0, 0.5 * done]);
}

export const EASY = {
  'room, nominal guess': stretchIn('room', 'nominal'),
  'room, far guess': stretchIn('room', 'far'),
  'room, no guess': stretchIn('room', 'none'),
  'room, one scan': stretchIn('room', 'nominal', 1),
  'room, non-repeating lidars': (seed: number) =>
    trialOf(
      createRig(
        createScene('room', seed),
        seed,
        [fromXyzRpy([0.2, 0, 1], [0, 0.5, 0]), fromXyzRpy([-0.2, 0, 1.1], [0.3, 0.4, 1])],
        NON_REPEATING,
      ),
      seed,
      'nominal',
    ),
};

export const HARD = {
  corridor: stretchIn('corridor', 'nominal'),
  'corridor, no guess': stretchIn('corridor', 'none'),
  'one wall': stretchIn('wall', 'nominal'),
  'bare floor': stretchIn('floor', 'nominal'),
  'symmetric room, no guess': stretchIn('symmetric', 'none'),
  'symmetric room, far guess': stretchIn('symmetric', 'far'),
  'people walking': stretchIn('people', 'nominal', 20),
  'people walking, no guess': stretchIn('people', 'none', 20),
  'robot moved': stretchIn('room', 'nominal', 16, { T_world_footprint: shuffle }),
  'little overlap': sliver('nominal'),
  'little overlap, no guess': sliver('none'),
  'no overlap': apart,
  'unrelated scenes': unrelated,
};

export async function runTrial(make: (seed: number) => Trial, seed: number, threads = 1) {
  const { data, truth } = make(seed);
  const { outcome } = await align(data, {}, threads);
  const [transform] = outcome.transforms;
  const error = transform && truth ? errorOf(transform, truth) : { mm: Infinity, degrees: Infinity };
  const ambiguous = outcome.findings.some(({ code }) => code === 'ambiguous');
  return {
    outcome,
    error,
    wrongButGood: outcome.verdict === 'good' && (error.mm > 20 || error.degrees > 0.3),
    // Sigma describes one pose; it says nothing about which of several rivals is the right one.
    deviations: transform && truth && !ambiguous ? deviationsOf(transform, truth) : [],
  };
}
