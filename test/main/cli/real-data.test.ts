import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fromRows, poseError } from '../../../src/shared/pose';
import { angleBetween, DEGREE } from '../../../src/shared/vector';
import { boresight, boresightJson } from '../../support/cli';
import { dataPath, lacksData } from '../../support/data';
import { temporaryFolders } from '../../support/folders';

const newFolder = temporaryFolders();
const lidar = (...parts: string[]) => dataPath('lidar', ...parts);
const caseOf = (set: string, name = 'case.json') => JSON.parse(readFileSync(lidar(set, name), 'utf8'));

function expectNear({ matrix }, reference: number[][], metres: number, degrees: number) {
  const { distanceM, angleRad } = poseError(fromRows(matrix), fromRows(reference));
  expect(distanceM).toBeLessThan(metres);
  expect(angleRad / DEGREE).toBeLessThan(degrees);
}

describe.skipIf(lacksData('The commands on real scans'))('on real scans', () => {
  it.each([
    ['small-gicp-scan-pair', 0.05, 0.5],
    ['pcl-room-scans', 0.05, 1],
  ])('align finds the reference of %s', async (set, metres, degrees) => {
    const { target, source, initial, reference } = caseOf(set);
    const guess = join(newFolder(), 'guess.json');
    writeFileSync(guess, JSON.stringify(initial));
    const { transforms } = await boresightJson('align', lidar(set, target), lidar(set, source), '--initial', guess);
    expectNear(transforms[0], reference, metres, degrees);
  });

  it('align places two lidars of a recording whose single scans are 52 ms apart', async () => {
    const { transforms, findings } = await boresightJson('align', dataPath('bags/repacked-three-lidars/zstd.mcap'));
    expect(transforms).toMatchObject(['left_lidar', 'right_lidar'].map((child) => ({ parent: 'top_lidar', child })));
    for (const [index, side] of ['left', 'right'].entries()) {
      expectNear(transforms[index], caseOf('opencalib-three-lidars-0001', `${side}.case.json`).reference, 0.06, 0.4);
    }
    expect(findings).toContainEqual(expect.objectContaining({ code: 'scans-apart', severity: 'note' }));
  });

  it.each([
    ['pcl-room-scans/room_scan1.pcd', [-0.0147, 0.0066, 0.9999], 1.273],
    ['opencalib-pandar64-qt/p64.pcd', [0.0242, -0.0342, 0.9991], 2.033],
    ['opencalib-three-lidars-0001/top.pcd', [-0.0147, 0.02, 0.9997], 2.058],
    ['opencalib-three-lidars-0002/top.pcd', [-0.0129, 0.0198, 0.9997], 2.048],
  ] as const)('floor agrees with the published plane of %s', async (file, normal, heightM) => {
    const { metrics, transforms } = await boresightJson('floor', lidar(file));
    expect(transforms).toMatchObject([{ parent: 'base_footprint', child: /\/(.*)\./.exec(file)![1] }]);
    expect(Math.abs(metrics.heightM - heightM)).toBeLessThan(0.03);
    expect(angleBetween(metrics.normal, normal) / DEGREE).toBeLessThan(0.5);
  });

  it('a project gives the result of the loose files, from a typed guess with a leading minus', async () => {
    const project = join(newFolder(), 'pair.boresight');
    const args = ['align', ...['source.ply', 'target.ply'].map((name) => lidar('small-gicp-scan-pair', name))];
    args.push('--initial', '-0.4 -0.1 0 0 0 -0.01');
    await boresightJson('project', 'new', project);
    const loose = await boresightJson(...args, '--threads', '1');
    expect(loose.transforms).toMatchObject([{ parent: 'source', child: 'target' }]);
    expect(await boresightJson(...args, '--project', project, '--accept')).toMatchObject({
      transforms: loose.transforms,
      accepted: true,
    });
  });

  it('info describes a cloud and a recording', async () => {
    const mean = [2.9324, 1.1317, 1.3391].map((value) => expect.closeTo(value, 3));
    const cloud = { points: 8572, finitePoints: 8572, mean, fields: ['x', 'y', 'z', 'intensity', 'ring', 'timestamp'] };
    expect(await boresightJson('info', lidar('opencalib-three-lidars-0001/left.pcd'))).toMatchObject(cloud);
    const { topics } = await boresightJson('info', dataPath('bags/repacked-three-lidars/humble.db3'));
    expect(topics.find(({ name }) => name === '/left/points')).toMatchObject({ count: 1, first: cloud });
  });

  it('names raw lidar packets as the reason why a recording cannot be used', async () => {
    const { status, stderr } = await boresight('floor', dataPath('bags/db3-velodyne-packets/1713492677464078412'));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/raw lidar packets/)]);
  });
});
