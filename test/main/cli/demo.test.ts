import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { compose, fromRows } from '../../../src/shared/pose';
import { DEGREE } from '../../../src/shared/vector';
import { boresight, boresightJson, startBoresight } from '../../support/cli';
import { temporaryFolders } from '../../support/folders';

const newFolder = temporaryFolders();
const FEW = ['--set', 'maxScans=10'];

describe('the demo robot', () => {
  const project = join(newFolder(), 'demo.boresight');
  let demo;
  beforeAll(async () => {
    demo = await boresightJson('demo', project);
  });

  it('is calibrated to within 3 mm and 0.05 degrees of the truth', () => {
    expect(demo.results).toMatchObject(
      ['align', 'floor'].map((calibration) => ({ calibration, verdict: 'good', simulated: true })),
    );
    expect(demo.errors).toHaveLength(2);
    for (const { distanceM, angleRad } of demo.errors) {
      expect(distanceM).toBeLessThan(0.003);
      expect(angleRad / DEGREE).toBeLessThan(0.05);
    }
  });

  it('leaves a recording from which the loose commands give the same numbers', async () => {
    const aligned = await boresightJson('align', demo.recording);
    expect(aligned).toMatchObject({ transforms: demo.results[0].transforms, simulated: true });
    const alignment = join(newFolder(), 'lidars.json');
    writeFileSync(alignment, JSON.stringify(aligned));
    const floor = await boresightJson('floor', demo.recording, '--frame', 'base_link', '--alignment', alignment);
    expect(floor.transforms).toEqual(demo.results[1].transforms);
  });

  it('aligns the other way round when the right lidar is the target', async () => {
    const { transforms } = await boresightJson('align', demo.recording, '--target', '/lidar_points_right', ...FEW);
    expect(transforms).toMatchObject([{ parent: 'lidar_right_link', child: 'lidar_left_link' }]);
    const loop = compose(fromRows(transforms[0].matrix), fromRows(demo.results[0].transforms[0].matrix));
    expect(Math.hypot(loop[3], loop[7], loop[11])).toBeLessThan(0.006);
  });

  it('finds the floor in the frame of a lidar that hangs upside down', async () => {
    const { transforms, metrics } = await boresightJson(
      'floor',
      demo.recording,
      '--topic',
      '/lidar_points_left',
      ...FEW,
    );
    expect(transforms[0].child).toBe('lidar_left_link');
    expect(metrics.heightM).toBeCloseTo(1.53, 1);
  });

  it('passes the preflight, except on a stretch too short for enough pairs', async () => {
    expect(await boresightJson('align', demo.recording, '--preflight', ...FEW)).toMatchObject({ verdict: 'good' });
    const short = ['align', demo.recording, '--preflight', '--from', '0.2', '--to', '0.6'];
    expect(await boresight(...short)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Warning: Only \d scans/),
    });
    expect(await boresight(...short, '--strict')).toMatchObject({ status: 1 });
  });

  it('exports, goes stale when the lidars are solved again, and recovers by an undo', async () => {
    const exporting = ['export', project, '--out', join(newFolder(), 'bundle.zip')];
    const capture = demo.results[0].provenance.captures[0].id;
    const again = await boresight('align', '--project', project, '--capture', capture, '--accept', ...FEW);
    expect(again.stdout).toMatch(/^ {2}yaw +-?\d+\.\d{3} ± 0\.\d{3}°$/m);
    expect(await boresight(...exporting)).toMatchObject({ status: 2, stderr: expect.stringMatching(/stale/) });
    await boresightJson('project', 'undo', project, 'align');
    expect((await boresightJson(...exporting)).written).toEqual([exporting[3]]);

    const fleet = newFolder();
    await boresightJson('export', project, '--fleet', fleet, '--allow-simulated');
    const { comparisons } = await boresightJson('project', 'import', project, fleet);
    expect(comparisons).toHaveLength(5);
    for (const { difference } of comparisons) expect(difference.distanceM + difference.angleRad).toBeLessThan(1e-9);
  });
});

it.skipIf(process.platform === 'win32')('leaves nothing half-written after Ctrl-C in a capture', async () => {
  const project = join(newFolder(), 'demo.boresight');
  const { child, finished } = startBoresight('demo', project, '--duration', '600', '--set', 'maxScans=6000');
  const writing = () =>
    readdirSync(join(project, '.scratch'), { recursive: true }).some((name) => String(name).endsWith('.mcap'));
  await vi.waitFor(() => expect(writing()).toBe(true), { timeout: 60_000 }).finally(() => child.kill('SIGINT'));
  expect(await finished).toMatchObject({ status: 130, stdout: '' });
  expect(readdirSync(project)).toEqual(['project.json']);
});
