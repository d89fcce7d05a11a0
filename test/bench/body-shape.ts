// 216 poses of a Stretch 4's real meshes, as a collector's folder of 115,200-point scans, through the command.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gridPoses } from '../../src/main/calibrations/body-shape/plan';
import { SweepRobot } from '../../src/main/calibrations/body-shape/robot-outline';
import { fitShape } from '../../src/main/calibrations/body-shape/fit';
import { robotTree } from '../../src/main/robot/kinematics';
import { outlineOf, SHAPES } from '../../src/shared/body-shape/model';
import { areaOf } from '../../src/shared/body-shape/outline';
import { transformPoint } from '../../src/shared/pose';
import { sweepSettings } from '../../src/shared/settings/body-shape';
import { resolveSettings } from '../../src/shared/settings/declare';
import { vectorAt } from '../../src/shared/vector';
import { loadStretch, scanStretch, STRETCH_URDF, stretchJoints, writeSweepFolder } from '../support/body';
import { leastArea } from '../support/least-area';

/** Kept between runs, since it takes over a minute to make. */
const FOLDER = 'build/bench/sweep-216';
const POSES = gridPoses(resolveSettings(sweepSettings));
type Stretch = Awaited<ReturnType<typeof loadStretch>>;

function makeSweep(stretch: Stretch) {
  writeSweepFolder(FOLDER, POSES, ({ lift, arm, wrist_yaw }, index) => {
    const frame = `lidar_${index % 2 ? 'right' : 'left'}_link`;
    const { xyz } = scanStretch(stretch, () => stretchJoints(lift, arm, wrist_yaw), index, { frame, slices: 1 });
    const [T, placed] = [robotTree(stretch.robot).lookup('base_footprint', frame)!, new Float64Array(xyz.length)];
    for (let at = 0; at < xyz.length; at += 3) placed.set(transformPoint(T, vectorAt(xyz, at)), at);
    return placed;
  });
}

function fit(...flags: string[]) {
  const startMs = performance.now();
  const command = ['bin/boresight.js', 'body-shape', FOLDER, '--out', 'build/bench/model.yaml', '--json', ...flags];
  const result = JSON.parse(
    execFileSync(process.execPath, command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] }),
  );
  return { ...result, seconds: (performance.now() - startMs) / 1000 };
}

export async function run() {
  const stretch = await loadStretch();
  if (!existsSync(join(FOLDER, 'metadata.yaml'))) makeSweep(stretch);
  const runs = ['1', '2'].flatMap((threads) =>
    [[], ['--urdf', STRETCH_URDF]].map((urdf) => ({
      threads,
      urdf: urdf.length > 0,
      ...fit('--threads', threads, ...urdf),
    })),
  );
  console.table(
    runs.map(({ threads, urdf, seconds, timing, verdict }) => ({
      threads,
      urdf,
      seconds: seconds.toFixed(2),
      ...timing,
      verdict,
    })),
  );
  const robot = new SweepRobot(stretch.robot, stretch.parts);
  const hulls = POSES.slice(0, 36).map((pose) => robot.hullAt(pose));
  const rows = SHAPES.map((shape, index) => {
    const [bare, described] = [0, 1].map((each) => runs[each].metrics.shapes[index]);
    const excess = hulls.map((hull) =>
      shape === 'ellipse_opencv'
        ? NaN
        : areaOf(outlineOf(shape, fitShape(shape, { hull, cells: [] }))) / leastArea(shape, hull) - 1,
    );
    return {
      shape,
      'mean m²': described.meanAreaM2.toFixed(4),
      'uncovered mm': (1000 * described.uncoveredM).toFixed(1),
      'without URDF': (1000 * bare.uncoveredM).toFixed(1),
      'worst over least %': (100 * Math.max(...excess)).toFixed(2),
      'grown between poses %': (100 * described.grownShare).toFixed(1),
    };
  });
  console.table(rows);
}
