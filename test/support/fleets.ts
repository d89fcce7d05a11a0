// Made-up fleets of robots that differ in one mount.
import { Random } from '../../src/main/numerics/random';
import { compareFleet } from '../../src/main/workflows/fleet/compare';
import { applyStep } from '../../src/shared/pose';
import { DEGREE, ZERO } from '../../src/shared/vector';
import { LEFT, madeUpResult, RIGHT, T_LEFT_RIGHT } from './results';

export const BUILT_TO = { metres: 0.002, degrees: 0.15 };

export const memberOf = (name: string, result) => ({
  name,
  path: `/fleet/${name}`,
  results: [{ result: { ...result, id: '1', createdAt: '2026' } }],
});

export function builtPoses(count: number, seed: number, nominal = T_LEFT_RIGHT) {
  const random = new Random(seed);
  return Array.from({ length: count }, () =>
    applyStep(nominal, {
      translation: random.gaussianVector(BUILT_TO.metres),
      rotation: random.gaussianVector(BUILT_TO.degrees * DEGREE),
    }),
  );
}

export const fleetOf = (poses) =>
  compareFleet(poses.map((pose, index) => memberOf(`robot-${index}`, madeUpResult('align', LEFT, RIGHT, pose))));

export const standingOut = (poses) =>
  fleetOf(poses).robots.flatMap(({ standsOut }, index) => (standsOut ? [index] : []));

export const bent = (pose, degrees: number) =>
  applyStep(pose, { translation: ZERO, rotation: [0, degrees * DEGREE, 0] });

/** Whether a fleet's one bent robot is marked. */
export function marksBent(count: number, seed: number, degrees: number) {
  const poses = builtPoses(count, seed);
  return standingOut(poses.with(1, bent(poses[1], degrees))).includes(1);
}
