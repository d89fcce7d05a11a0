// A Stretch 4 of real meshes in the simulator, and sweep folders as Hello Robot's collector writes them.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { stringify } from 'yaml';
import { poseScan, SelfFilter } from '../../src/main/calibrations/self-filter/filter';
import { loadParts } from '../../src/main/formats/description/meshes';
import { readDescription } from '../../src/main/formats/description/read';
import { Random } from '../../src/main/numerics/random';
import { ShapeSet } from '../../src/main/numerics/shape-set';
import { useWorkspace } from '../../src/main/numerics/workspace';
import { robotTree } from '../../src/main/robot/kinematics';
import { placeParts } from '../../src/main/robot/parts';
import { JointHistory, Poser } from '../../src/main/robot/poser';
import { TransformTree } from '../../src/main/robot/transform-tree';
import { parseUrdf } from '../../src/main/robot/urdf';
import { JT128 } from '../../src/main/sources/simulator/lidar-models';
import { castRays } from '../../src/main/sources/simulator/raycast';
import { createScene } from '../../src/main/sources/simulator/scenes';
import { jointsFromAxes, STRETCH4_JOINTS } from '../../src/shared/body-shape/sweep';
import { recordsOf } from '../../src/shared/cloud';
import { resolveSettings } from '../../src/shared/settings/declare';
import { selfFilterSettings } from '../../src/shared/settings/self-filter';
import { placeSolids } from '../../src/shared/solid';
import { ZERO } from '../../src/shared/vector';
import { dataPath } from './data';

export const STRETCH_URDF = dataPath('robots/stretch4/stretch4_francis_sg4.urdf');
const SLICES = 60;

export async function loadStretch(kinds: ('collision' | 'visual')[] = ['collision']) {
  const description = await readDescription(STRETCH_URDF);
  const robot = parseUrdf(description.text, STRETCH_URDF);
  return { robot, parts: (await loadParts(robot, description, kinds)).parts };
}
type Stretch = Awaited<ReturnType<typeof loadStretch>>;

export const stretchJoints = (lift: number, arm: number, wrist_yaw: number) =>
  jointsFromAxes({ lift, arm, wrist_yaw, wrist_pitch: 0, wrist_roll: 0 }, STRETCH4_JOINTS);

/** At up to the driver's default speeds: lift 0.3 m/s, arm 0.4 m/s. The wrist turns at up to 3 rad/s. */
export const waving = (timeS: number) =>
  stretchJoints(
    0.7 + 0.35 * Math.sin(0.85 * timeS),
    0.26 + 0.25 * Math.sin(1.6 * timeS),
    0.5 + 1.5 * Math.sin(2 * timeS),
  );

const RAYS = Float32Array.from({ length: 3 * JT128.channels * JT128.columns }, (_, at) => {
  const ray = Math.floor(at / 3);
  const [azimuth, elevation] = JT128.aim(ray % JT128.channels, Math.floor(ray / JT128.channels), 0);
  return at % 3 === 2 ? Math.sin(elevation) : Math.cos(elevation) * (at % 3 ? Math.sin(azimuth) : Math.cos(azimuth));
});

/** One scan of 115,200 points with 2 cm of range noise, and the truth: which returns are the body's, and which lie over 10 cm from it. */
export function scanStretch(
  { robot, parts }: Stretch,
  jointsAt: typeof waving,
  startS: number,
  { frame = 'lidar_left_link', solids = createScene('room', 1).solids, slices = SLICES } = {},
) {
  const count = RAYS.length / 3;
  const random = new Random(Math.round(1000 * startS) + 1, frame.length);
  const ranges = new Float32Array(count).fill(JT128.maxRangeM);
  castRays(RAYS, placeSolids(robotTree(robot).lookup(frame, 'base_footprint')!, solids), ranges);
  const [xyz, timesS] = [new Float32Array(3 * count), new Float32Array(count)];
  const [isBody, isFar] = [new Uint8Array(count), new Uint8Array(count)];
  useWorkspace((workspace) => {
    const shapes = new ShapeSet(
      workspace,
      parts.map(({ shape }) => ({ shape, shadowPaddingM: 0 })),
    );
    for (let start = 0; start < count; start += count / slices) {
      const [from, to, timeS] = [3 * start, 3 * (start + count / slices), 0.1 * (start / count + 0.5 / slices)];
      const poses = placeParts(robot, parts, frame, jointsAt(startS + timeS)).map(({ pose }) => pose);
      shapes.cast(RAYS.subarray(from, to), poses).values.forEach((hit, i) => {
        const ray = start + i;
        const range = Math.min(hit, ranges[ray]) + random.gaussian(0.02);
        for (let at = 3 * ray; at < 3 * ray + 3; at++) xyz[at] = RAYS[at] * range;
        isBody[ray] = Number(hit < ranges[ray]);
        timesS[ray] = (0.1 * Math.floor(ray / JT128.channels)) / JT128.columns;
      });
      shapes
        .nearest(xyz.subarray(from, to), poses, 0.1)
        .shapes.forEach((shape, i) => (isFar[start + i] = Number(shape < 0 && !isBody[start + i])));
    }
  });
  const points = recordsOf({ count, xyz, origin: ZERO });
  return {
    frame,
    stampNs: BigInt(Math.round(1e9 * startS)),
    xyz,
    points,
    timesS: (step: number) =>
      step === 1 ? timesS.slice() : new Float32Array(Math.ceil(count / step)).map((_, i) => timesS[i * step]),
    isBody,
    isFar,
  };
}

/** The robot with joint states at 50 Hz. */
export function bodyOver({ robot, parts }: Stretch, jointsAt: typeof waving, durationS: number) {
  const history = new JointHistory();
  for (let tick = 0; tick <= 50 * durationS; tick++)
    history.add({ stampNs: 20_000_000n * BigInt(tick), positions: jointsAt(tick / 50) });
  return { parts, poser: new Poser(robot, new TransformTree(), history) };
}

export const filterRules = (settings = {}, setup = {}) => ({
  setup,
  settings: resolveSettings(selfFilterSettings, settings),
});

/** The shares of the body's returns that are removed, and of the far returns that are kept. */
export function scoreFilter(
  body: ReturnType<typeof bodyOver>,
  scans: ReturnType<typeof scanStretch>[],
  rules = filterRules(),
) {
  const tally = { body: 0, removed: 0, far: 0, kept: 0 };
  useWorkspace((workspace) => {
    const filter = new SelfFilter(workspace, body, rules);
    for (const scan of scans) {
      filter.label(poseScan(body, scan, rules)).labels.forEach((label, i) => {
        tally.body += scan.isBody[i];
        tally.removed += label ? scan.isBody[i] : 0;
        tally.far += scan.isFar[i];
        tally.kept += label ? 0 : scan.isFar[i];
      });
    }
  });
  return { bodyReturns: tally.body, removed: tally.removed / tally.body, kept: tally.kept / tally.far };
}

/** Float64 in column-major order with an intensity, as the collector's arithmetic leaves it. */
export function npzOf(xyz: ArrayLike<number>) {
  const count = xyz.length / 3;
  const values = new Float64Array(4 * count);
  for (let i = 0; i < count; i++)
    for (let axis = 0; axis < 4; axis++) values[axis * count + i] = axis < 3 ? xyz[3 * i + axis] : (i * 7919) % 200;
  const header = `${`{'descr': '<f8', 'fortran_order': True, 'shape': (${count}, 4), }`.padEnd(117)}\n`;
  const npy = Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), Buffer.from(values.buffer)]);
  return zipSync({ 'points.npy': npy }, { level: 1 });
}

type SweepPose = { lift: number; arm: number; wrist_yaw: number };

export function writeSweepFolder(
  folder: string,
  poses: SweepPose[],
  pointsAt: (pose: SweepPose, index: number) => ArrayLike<number>,
  spell = (axis: string) => `${axis}_joint`,
) {
  mkdirSync(folder, { recursive: true });
  const samples = poses.map((pose, id) => {
    const file = `sample_${String(id).padStart(4, '0')}.npz`;
    writeFileSync(join(folder, file), npzOf(pointsAt(pose, id)));
    const actual = Object.fromEntries(Object.entries(pose).map(([axis, value]) => [spell(axis), value]));
    return { id, file, commanded: { ...pose, wrist_pitch: 0, wrist_roll: 0 }, actual };
  });
  writeFileSync(
    join(folder, 'metadata.yaml'),
    stringify({
      collection_timestamp: 1773955712.5,
      robot_id: 'stretch-se4-4010',
      tool_id: 'eoa_wrist_dw4_tool_sg4',
      samples,
    }),
  );
  return folder;
}
