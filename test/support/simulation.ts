import type { AlignData } from '../../src/main/calibrations/lidar/data';
import { solveFloor } from '../../src/main/calibrations/floor/solve';
import type { FloorData } from '../../src/main/calibrations/floor/data';
import { solveAlignment } from '../../src/main/calibrations/lidar/solve';
import type { SimulatedLidar } from '../../src/main/sources/simulator/lidar';
import type { SimulatedRobot } from '../../src/main/sources/simulator/stretch';
import { compose, fromRows, fromTranslation, invert, poseError, stepBetween, type Pose } from '../../src/shared/pose';
import { AXES, type Transform } from '../../src/shared/result';
import { alignSettings } from '../../src/shared/settings/align';
import { resolveSettings } from '../../src/shared/settings/declare';
import { floorSettings } from '../../src/shared/settings/floor';
import { placeSolids } from '../../src/shared/solid';
import { DEGREE } from '../../src/shared/vector';

type Rig = { lidars: Omit<SimulatedRobot['lidars'][number], 'topic'>[]; body: SimulatedRobot['body'] };

const contextOf = (threads: number) => ({ progress: () => undefined, threads });

export const align = (data: AlignData, settings = {}, threads = 1) =>
  solveAlignment(data, resolveSettings(alignSettings, settings), contextOf(threads));
export const floor = (data: FloorData, settings = {}, threads = 1) =>
  solveFloor(data, resolveSettings(floorSettings, settings), contextOf(threads));

export function captureOf(lidars: readonly { sensor: SimulatedLidar }[], scans: number) {
  function* sets() {
    for (let index = 0; index < scans; index++) yield lidars.map(({ sensor }) => sensor.scan(index));
  }
  return { sets: { [Symbol.iterator]: sets }, expectedCount: scans };
}

/** What the alignment may know of a robot: its description, never its true mounts. */
export function alignDataOf(robot: Rig, scans: number, guess: 'nominal' | 'none' | Pose = 'nominal'): AlignData {
  const [target] = robot.lidars;
  const guessOf = (nominal: Pose) =>
    guess === 'nominal' ? compose(invert(target.nominal), nominal) : guess === 'none' ? undefined : guess;
  return {
    lidars: robot.lidars.map(({ frame, nominal }, index) => ({
      frame,
      body: placeSolids(invert(nominal), robot.body),
      T_target_lidar: index === 0 ? undefined : guessOf(nominal),
    })),
    captures: [captureOf(robot.lidars, scans)],
    base: { frame: 'base_link', T_base_target: target.nominal },
  };
}

/** For a robot whose lidars are already aligned. */
export function floorDataOf(robot: Rig, scans: number): FloorData {
  return {
    frame: 'base_link',
    lidars: robot.lidars.map(({ frame, T_base_lidar }) => ({
      frame,
      T_frame_lidar: T_base_lidar,
      body: placeSolids(invert(T_base_lidar), robot.body),
    })),
    captures: [captureOf(robot.lidars, scans)],
    T_footprint_frame: fromTranslation([0, 0, 0.028]),
  };
}

export const truthOf = ({ lidars }: Rig, lidar = 1) =>
  compose(invert(lidars[0].T_base_lidar), lidars[lidar].T_base_lidar);

export function errorOf(transform: Pick<Transform, 'matrix'>, truth: Pose) {
  const { distanceM, angleRad } = poseError(fromRows(transform.matrix), truth);
  return { mm: 1000 * distanceM, degrees: angleRad / DEGREE };
}

/** Each measured axis's error in units of its sigma. */
export function deviationsOf(transform: Transform, truth: Pose) {
  const { translation, rotation } = stepBetween(truth, fromRows(transform.matrix));
  return [...translation, ...rotation].flatMap((error, index) => {
    const sigma = transform.sigma[AXES[index]];
    return sigma ? [error / sigma] : [];
  });
}
