import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runTask } from '../../../src/main/workflows/run-task';
import { fromRows, poseError } from '../../../src/shared/pose';
import { DEGREE } from '../../../src/shared/vector';
import { boresightJson } from '../../support/cli';
import { createRadarScene } from '../../support/radar-scenes';
import { settingsWith } from '../../support/radar-trials';
import { scratchFolder } from '../../support/recordings';

async function recorded(changes: object, name = 'run.mcap') {
  const scene = createRadarScene(changes);
  const path = join(scratchFolder(), name);
  await scene.write(path);
  return { path, errorOf: ({ transforms }) => poseError(scene.T_radar_lidar, fromRows(transforms[0].matrix)) };
}

async function solved(changes: object, given = {}) {
  const { path, errorOf } = await recorded(changes);
  const request = { setup: {}, settings: settingsWith(given), basis: {} };
  const input = { calibration: 'radar', request, takes: [{ source: { kind: 'recording', path } }], review: false };
  const { result } = await runTask({ name: 'solve', input }, { inline: true });
  return { result, errorOf, codes: result.findings.map(({ code }) => code) };
}

describe('a recording that the simulator did not make', () => {
  it.each(['RadarTracks', 'RadarScan', 'PointCloud2'])('needs no flag as a db3 of %s', async (type) => {
    const { path, errorOf } = await recorded({ type, lidarHz: 5 }, 'run.db3');
    const result = await boresightJson('radar', path);
    expect(result.metrics).toMatchObject({ pairs: 9, rejectedPairs: [] });
    expect(result.transforms[0]).toMatchObject({ parent: 'ars/link', child: 'os_sensor' });
    expect(errorOf(result).distanceM).toBeLessThan(0.05);
  });

  it.each([
    ['a slow lidar and many echoes', { lidarHz: 2, radarHz: 20, echoes: 4, type: 'RadarScan' }],
    ['a slow radar', { lidarHz: 15, radarHz: 4 }],
    ['a noisy radar on a grid', { noise: [0.1, 0.5], stepM: 0.2 }],
    ['a storm of false alarms', { falseAlarms: 25, openingS: 12, lidarHz: 5 }],
    ['brief placements with no pause', { stillS: 0.8, gapS: 0, openingS: 2.5 }],
    ['somebody who stays near', { person: { awayM: 1.1, heightM: 1.8 } }],
    ['somebody who crouches', { person: { awayM: 2.5, heightM: 1 } }],
    ['a few points, and nobody', { reflector: { points: 4, stand: 'none' }, person: null }],
    ['a low radar', { radarAt: [3.5, 0, 0.32, 0, 0, 0], reflector: { stand: 'none' } }],
    ['a high radar', { radarAt: [3.5, 0, 1.4, 0, 0, 0], lidarAt: [3, 0, 3, 0, 0.2, 0] }],
    ['a large reflector', { radarAt: [3.5, 0, 0.9, 0, 0, 0], reflector: { sizeM: 0.32, points: 80 } }],
    ['spreading legs, at several heights', { reflector: { stand: 'legs', heights: [0.4, 0, 0.2] } }],
    ['a side radar and a hanging lidar', { radarAt: [1, 1, 0.6, 0, 0, 1.9], lidarAt: [1, 0, 2, Math.PI, 0.3, -2] }],
    ['a guess 15 degrees off', { yawErrorDeg: -15 }],
    ['a log that was written in a hurry', { logPace: 0.01 }],
  ])('loses at most one placement of nine with %s', async (_, changes) => {
    const { result, errorOf } = await solved({ lidarHz: 6, ...changes });
    expect(result.metrics.rejectedPairs).toEqual([]);
    expect([8, 9]).toContain(result.metrics.pairs);
    expect(errorOf(result).distanceM).toBeLessThan(0.08);
    expect(errorOf(result).angleRad).toBeLessThan(0.4 * DEGREE);
  });

  it('needs no empty opening once the background is saved', async () => {
    const { path } = await recorded({ lidarHz: 4, placements: 4 });
    const background = join(scratchFolder(), 'background.pcd');
    const whole = await boresightJson('radar', path, '--save-background', background);
    const late = await boresightJson('radar', path, '--background', background, '--from', '6');
    expect([whole.metrics.pairs, late.metrics.pairs]).toEqual([4, 4]);
  });

  it('finds x, y and yaw with no TF at all', async () => {
    const { result, codes } = await solved({ tf: false, lidarHz: 5, lidarAt: [1, 0, 1.9, 0, 0, 1.2] });
    expect(codes).toContain('no-guess');
    expect(result.metrics.usedPairs).toBeGreaterThan(7);
    expect(result.transforms[0].rpy[2]).toBeCloseTo(1.2 - 2 * DEGREE, 2);
  });

  it.each(['svd_3d', 'roll_zero_3d'])('solves %s for a radar with elevation', async (type) => {
    const changes = { elevation: true, type: 'RadarScan', lidarHz: 5, reflector: { heights: [-0.2, 0.45] } };
    const { result, errorOf } = await solved(changes, { transformation_type: type });
    expect(errorOf(result).distanceM).toBeLessThan(0.06);
    expect(errorOf(result).angleRad).toBeLessThan(0.5 * DEGREE);
  });

  it.each([
    ['shape', { reflector: { points: 0 } }, {}],
    ['shape', { reflector: { points: 0 }, person: { awayM: 1, heightM: 1 } }, {}],
    ['radar-returns', { echoes: 0, person: null }, {}],
    ['cluster-size', { person: null }, { lidar_cluster_min_points: 50 }],
    ['crop', { person: null }, { lidar_initial_crop_box_max_x: 5 }],
    ['ground', { person: null, radarAt: [3.5, 0, 0.1, 0, 0, 0], reflector: { sizeM: 0.1 } }, {}],
  ])('fails with no pair, and names the stage %s', async (stage, changes, given) => {
    const { result, codes } = await solved(
      { lidarHz: 5, placements: 3, falseAlarms: 0, ...changes },
      { background_extraction_timeout: 5, ...given },
    );
    expect(result).toMatchObject({ verdict: 'failed', metrics: { pairs: 0 } });
    expect(codes).toContain(`lost-at-${stage}`);
  });
});
