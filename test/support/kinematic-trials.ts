// Samples of the simulated robots, and how a solve of them compares with the truth.
import type { KinematicData } from '../../src/main/calibrations/kinematic/prepare';
import { solveKinematic } from '../../src/main/calibrations/kinematic/solve';
import { Random } from '../../src/main/numerics/random';
import type { Sample } from '../../src/shared/kinematic-samples';
import { invert, transformPoint, translationOf } from '../../src/shared/pose';
import { resolveSettings } from '../../src/shared/settings/declare';
import { kinematicSettings } from '../../src/shared/settings/kinematic';
import { dhRobot, urdfRobot, type Errors } from './kinematic-robots';

const ROBOTS = { dh: dhRobot, urdf: urdfRobot };
type Rig = ReturnType<(typeof ROBOTS)[keyof typeof ROBOTS]>;
const [FOCAL, CX, CY, BASELINE_M] = [500, 320, 240, 0.09];

export const solveWith = (data: KinematicData, settings: Record<string, unknown> = {}) =>
  solveKinematic(data, resolveSettings(kinematicSettings, settings), { progress: () => undefined });

function errorSize(name: string) {
  if (name.includes('spacing')) return 0.0002;
  if (/(f|cx|cy)_shift/.test(name)) return 3;
  if (name.endsWith('baseline_shift')) return 0.3;
  return /\.(gearing|[xyzad])$/.test(name) ? 0.005 : 0.015;
}

function cameraView(id: string, inCamera: number[][], errors: Errors, noise: (sigma: number) => number) {
  const [baseline, f, cx, cy] = ['baseline', 'f', 'cx', 'cy'].map((key) => errors[`${id}.${key}_shift`] ?? 0);
  const [tx, sigma] = [id === 'right' ? -FOCAL * BASELINE_M : 0, id === 'depth' ? 0.3 : 0.2];
  const points = inCamera.map(([x, y, z]) => [
    ((FOCAL + f) * x + tx + baseline) / z + CX + cx + noise(sigma),
    ((FOCAL + f) * y) / z + CY + cy + noise(sigma),
    id === 'depth' ? 1 / (1 / z + noise(0.1) / (FOCAL * 0.075)) : 0,
  ]);
  const K = [FOCAL, 0, CX, 0, FOCAL, CY, 0, 0, 1];
  const P = [FOCAL, 0, CX, tx, 0, FOCAL, CY, 0, 0, 0, 1, 0];
  const R = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  return {
    id,
    points,
    info: { frame: '', width: 640, height: 480, distortionModel: 'plumb_bob', D: [0, 0, 0, 0, 0], K, R, P },
  };
}

/** The tilt, bearing and range at which the laser's plane meets a point. */
function scanOf(laserAt: (tilt: number) => readonly number[], point: readonly number[]) {
  let [tilt, x, y, z] = [0, 0, 0, 1];
  for (let round = 0; round < 30 && Math.abs(z) > 1e-9; round++) {
    [x, y, z] = transformPoint(invert(laserAt(tilt)), point);
    tilt -= Math.atan2(z, x);
  }
  return [tilt, Math.atan2(y, x), Math.hypot(x, y)];
}

/** A pose in which the board is well in front of the head and not edge on, with the head turned roughly to it. */
function posed(rig: Rig, errors: Errors, random: Random, reach: number) {
  for (;;) {
    const arm = [0.6, 0.6, rig.robot ? 0.15 : 1.5, 1.2, 1.5, 1.2].map((most) => reach * random.uniform(-most, most));
    const [x, y, z] = translationOf(rig.frames(errors, { arm, head: [0, 0], tilt: 0 }).board);
    const head = [Math.atan2(y, x), Math.atan2(0.5 - z, Math.hypot(x, y))].map(
      (aim) => aim + reach * random.uniform(-0.3, 0.3),
    );
    const { board, stereo } = rig.frames(errors, { arm, head, tilt: 0 });
    const lens = transformPoint(invert(board), translationOf(stereo));
    if (x > 0.45 && Math.abs(lens[2]) > 0.4 * Math.hypot(...lens)) return { arm, head, tilt: 0 };
  }
}

function sampleOf(rig: Rig, errors: Errors, random: Random, index: number, { reach = 1, noise: factor = 1 }) {
  const noise = (sigma: number) => random.gaussian(factor * sigma);
  const q = posed(rig, errors, random, reach);
  const frames = rig.frames(errors, q);
  const [width, height] = ['x', 'y'].map((axis) => 0.05 + (errors[`board.spacing_${axis}`] ?? 0));
  const corners = Array.from({ length: 12 }, (_, n) => {
    const [i, j] = rig.corner(n % 4, Math.floor(n / 4));
    return transformPoint(frames.board, [i * width, j * height, 0]);
  });
  const seenFrom = (pose: readonly number[]) => corners.map((corner) => transformPoint(invert(pose), corner));
  const scans = () =>
    corners.map((corner) =>
      scanOf((tilt) => rig.frames(errors, { ...q, tilt }).laser, corner).map(
        (value, at) => value + noise([0.0005, 0.0005, 0.004][at]),
      ),
    );
  return {
    id: `pose_${index}`,
    board: 'board',
    holder: index % 6 === 5 ? 'floating' : 'arm',
    cameras: ['left', 'right', 'depth'].map((id) =>
      cameraView(id, seenFrom(id === 'depth' ? frames.depth : frames.stereo), errors, noise),
    ),
    lasers: index % 3 === 2 ? [{ id: 'laser', points: scans() }] : [],
    chains: [
      { id: 'arm', names: [], positions: q.arm.map((value) => value + noise(0.001)) },
      { id: 'head', names: [], positions: q.head.map((value) => value + noise(0.0005)) },
    ],
  } as Sample;
}

interface Options {
  count?: number;
  /** Freed besides the robot's usual parameters. */
  alsoFree?: string[];
  /** Errors that no step frees, or of a chosen size. */
  planted?: Errors;
  /** The real noise as a multiple of the stated one. */
  noise?: number;
  /** The share of each joint's range that the poses use. */
  reach?: number;
}

export function simulate(era: keyof typeof ROBOTS, seed: number, options: Options = {}) {
  const [rig, random] = [ROBOTS[era](seed), new Random(seed, 3)];
  const free = [...rig.free, ...(options.alsoFree ?? [])];
  const errors = {
    ...Object.fromEntries(free.map((name) => [name, random.gaussian(errorSize(name))])),
    ...options.planted,
  };
  const samples = Array.from({ length: options.count ?? 30 }, (_, index) =>
    sampleOf(rig, errors, random, index, options),
  );
  const steps = [
    { name: '0 boards', free: [], sensors: ['arm', 'laser'], useCov: false, output: 'boards' },
    { name: '1 all', free, sensors: ['arm', 'laser', 'left', 'right', 'depth'], useCov: true, output: 'all' },
  ];
  const config = { name: 'simulated.yaml', geometry: rig.geometry, steps, masks: [], skip: [], findings: [] };
  return { data: { config, samples, robot: rig.robot } as KinematicData, errors, rig };
}

/** For each parameter that has a sigma, its error in sigmas. */
export const deviationsOf = ({ parameters }: ReturnType<typeof solveWith>, errors: Errors) =>
  parameters.flatMap(({ name, initial, value, sigma }) =>
    sigma ? Math.abs(value - initial - errors[name]) / sigma : [],
  );

export const shareWithin = (deviations: number[], sigmas: number) =>
  deviations.filter((value) => value <= sigmas).length / deviations.length;
