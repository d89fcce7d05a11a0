import { describe, expect, it } from 'vitest';
import { listFrames } from '../../../../src/main/workflows/workstation/frame-list';
import { newestWins } from '../../../../src/main/workflows/workstation/newest-wins';
import { thinCloud } from '../../../../src/main/workflows/workstation/thin';

const cloudOf = (points: number[][]) => ({
  count: points.length,
  xyz: new Float32Array(points.flat()),
  origin: [0, 0, 0] as const,
});
const edge = (parent: string, child: string, moves = false) => ({ parent, child, moves, isStatic: !moves });

describe('thinCloud', () => {
  it('drops missing returns and keeps the rest when the budget allows', () => {
    const cloud = cloudOf([
      [1, 2, 3],
      [0, 0, 0],
      [NaN, 1, 1],
      [1, Infinity, 1],
      [4, 5, 6],
    ]);
    expect([...thinCloud(cloud, 10)]).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it('keeps every channel when the budget divides the cloud evenly', () => {
    const kept = thinCloud(cloudOf(Array.from({ length: 12_800 }, (_, i) => [1, i, i % 128])), 1600);
    expect(kept).toHaveLength(3 * 1600);
    expect(new Set(kept.filter((_, i) => i % 3 === 2)).size).toBe(128);
  });
});

describe('newestWins', () => {
  it('skips the calls that a newer one overtook, and outlives a failure', async () => {
    let fail!: (reason: Error) => void;
    const ask = newestWins((n: number) => (n === 1 ? new Promise((_, reject) => (fail = reject)) : Promise.resolve(n)));
    const first = ask(1);
    await new Promise(setImmediate);
    const later = [ask(2), ask(3), ask(4)];
    fail(new Error('damaged'));
    await expect(first).rejects.toThrow('damaged');
    expect(await Promise.all(later)).toEqual([undefined, undefined, 4]);
  });
});

describe('listFrames', () => {
  it('lists children under their parent, and takes from the description only what TF lacks', () => {
    const tf = [edge('odom', 'base', true), edge('base', 'footprint'), edge('base', 'lidar')];
    const urdf = [edge('footprint', 'base'), edge('head', 'lidar'), edge('base', 'arm'), edge('lidar', 'odom')];
    expect(listFrames({ tf, urdf }).map(({ name, depth, link }) => `${depth} ${name} ${link}`)).toEqual([
      '0 odom undefined',
      '1 base moving',
      '2 arm urdf',
      '2 footprint static',
      '2 lidar static',
    ]);
  });
});
