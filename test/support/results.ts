import type { Project } from '../../src/main/project/project';
import { fromXyzRpy, type Pose } from '../../src/shared/pose';
import { describeTransform } from '../../src/shared/result';

export const LEFT = 'lidar_left_link';
export const RIGHT = 'lidar_right_link';
export const T_LEFT_RIGHT = fromXyzRpy([-0.1229, 0.2106, -0.1189], [1.058, -0.5467, -2.25]);
export const T_FOOTPRINT_BASE = fromXyzRpy([0, 0, 0.0133], [-0.01872, -1e-7, 0]);

const sigma = { x: 1e-4, y: 1e-4, z: 1e-4, roll: 1e-4, pitch: 1e-4, yaw: 1e-4 };

export function madeUpResult(calibration: string, parent: string, child: string, pose: Pose, rest = {}) {
  return {
    calibration,
    verdict: 'good' as const,
    findings: [],
    transforms: [describeTransform(parent, child, pose, sigma)],
    metrics: { rmsM: 0.011 },
    sensors: [LEFT, RIGHT].map((frame) => ({ topic: `/${frame}`, frame })),
    simulated: false,
    timing: { readMs: 1, solveMs: 1 },
    provenance: { appVersion: '0.1.0', captures: [], setup: {}, settings: {}, restsOn: {} },
    ...rest,
  };
}

export const madeUpAlignment = (rest = {}) => madeUpResult('align', LEFT, RIGHT, T_LEFT_RIGHT, rest);

export async function acceptAlignment(project: Project, rest = {}) {
  const result = await project.addResult(madeUpAlignment(rest));
  await project.accept(result.id);
  return result;
}

/** Rests on whichever alignment is accepted. */
export async function acceptFloor(project: Project, rest = {}) {
  const floor = madeUpResult('floor', 'base_footprint', 'base_link', T_FOOTPRINT_BASE, rest);
  const restsOn = { align: project.state().calibrations.align.current?.id ?? null };
  const result = await project.addResult({ ...floor, provenance: { ...floor.provenance, restsOn } });
  await project.accept(result.id);
  return result;
}
