// A simulated Stretch is calibrated in one room and checked in others, through the product's own workflows.
import { Random } from '../../src/main/numerics/random';
import { SimulatedLidar } from '../../src/main/sources/simulator/lidar';
import { JT128, spinningLidar } from '../../src/main/sources/simulator/lidar-models';
import { createScene, type SceneName } from '../../src/main/sources/simulator/scenes';
import { simulatedSource } from '../../src/main/sources/simulator/source';
import { createStretch } from '../../src/main/sources/simulator/stretch';
import { measureDrift } from '../../src/main/workflows/drift/check';
import { loadWorkflow } from '../../src/main/workflows/registry';
import { CALIBRATIONS } from '../../src/shared/calibrations';
import { applyStep, compose, fromRotationVector } from '../../src/shared/pose';
import { checkSettings } from '../../src/shared/settings/check';
import { resolveSettings } from '../../src/shared/settings/declare';
import { DEGREE, normalize, scale, ZERO, type Vec3 } from '../../src/shared/vector';

/** A quarter of the JT128's returns, for tests. */
export const COARSE = spinningLidar(
  Array.from({ length: 64 }, (_, channel) => -4.4 + 1.5 * channel),
  450,
  60,
);

export interface Knock {
  part: 'left' | 'right' | 'base';
  /** In base_link. */
  rotation?: Vec3;
  translation?: Vec3;
}

export function randomKnock(part: Knock['part'], seed: number): Knock {
  const [x, y, z] = new Random(seed, 7).gaussianVector(1);
  // A base that turns about the vertical has only turned on the spot.
  return { part, rotation: scale(normalize([x, y, part === 'base' ? 0 : z]), 0.3 * DEGREE) };
}

interface Visit {
  scene?: SceneName;
  /** Picks the room. */
  place: number;
  knock?: Knock;
}

/** The robot keeps its mounts and its channels' errors wherever it goes. */
export function sourceAt(seed: number, { scene: name = 'room', place, knock }: Visit, model = JT128, durationS = 60) {
  const scene = createScene(name, place);
  const robot = createStretch({ scene, seed, model });
  const { part, rotation = ZERO, translation = ZERO } = knock ?? {};
  const T_world_base =
    part === 'base'
      ? compose(fromRotationVector(rotation, translation), robot.T_footprint_base)
      : robot.T_footprint_base;
  const lidars = robot.lidars.map((lidar, index) => {
    const T_base_lidar = lidar.frame.includes(`_${part}_`)
      ? applyStep(lidar.T_base_lidar, { rotation, translation })
      : lidar.T_base_lidar;
    const mounting = { model, T_base_lidar, body: robot.body, scene, T_world_base: () => T_world_base };
    return { ...lidar, sensor: new SimulatedLidar({ ...mounting, seed: 2 * seed + index }) };
  });
  return simulatedSource({ ...robot, lidars }, 'Simulated', durationS);
}

async function solveOn(reading, calibration, request) {
  const workflow = await loadWorkflow(calibration);
  const { outcome, sensors, review } = await workflow.solve([reading], request, {
    progress: () => undefined,
    threads: 1,
  });
  const provenance = { settings: request.settings };
  const result = { ...outcome, sensors, provenance, simulated: true, timing: { readMs: 0, solveMs: 0 } };
  return { result, review: calibration === 'floor' ? review?.() : undefined };
}

export async function calibratedRobot(seed: number, { model = JT128, maxScans = 20 } = {}) {
  const accepted = {};
  const reading = { source: sourceAt(seed, { place: seed }, model) };
  for (const name of ['align', 'floor'] as const) {
    const settings = resolveSettings(CALIBRATIONS[name].settings, { maxScans });
    accepted[name] = (await solveOn(reading, name, { setup: {}, settings, basis: accepted })).result;
  }
  function check(visit: Visit, only = accepted) {
    // Later scans have noise of their own.
    const later = { source: sourceAt(seed, visit, model), span: { startS: 3 * (1 + (visit.place % 15)) } };
    return measureDrift(only, resolveSettings(checkSettings, { maxScans }), (name, request) =>
      solveOn(later, name, request),
    );
  }
  return { accepted, check };
}
