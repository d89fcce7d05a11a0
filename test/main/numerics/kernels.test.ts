import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix, covariance } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Cholesky } from '../../../src/main/numerics/cholesky';
import { allOffsets, fitPlane } from '../../../src/main/numerics/plane';
import { withoutBody } from '../../../src/main/calibrations/self-filter/mask';
import { countOf, cropScans, downsampleAll, intoWorkspace } from '../../../src/main/numerics/points';
import { Random } from '../../../src/main/numerics/random';
import { buildSurfaces, Matcher } from '../../../src/main/numerics/surface';
import { useWorkspace } from '../../../src/main/numerics/workspace';
import { recordsOf } from '../../../src/shared/cloud';
import { fromXyzRpy, transformPoint } from '../../../src/shared/pose';
import { box, cylinder } from '../../../src/shared/solid';
import { dot, norm, subtract, vectorAt, ZERO, type Vec3 } from '../../../src/shared/vector';

const seeded = { seed: 1, numRuns: 12 };
const listOf = (points: Float32Array) => [...allOffsets(points)].map((at) => vectorAt(points, at));
const packed = (points: readonly Vec3[]) => Float32Array.from(points.flatMap((point) => [...point, 0]));

/** A wavy sheet, with a few far strays. */
function sheet(seed: number, count: number) {
  const random = new Random(seed);
  return packed(
    Array.from({ length: count }, (_, index): Vec3 => {
      const [x, y] = [random.uniform(-3, 3), random.uniform(-2, 2)];
      return index % 97 === 5 ? random.gaussianVector(30) : [x, y, -1 + 0.2 * Math.sin(x * y) + random.gaussian(0.01)];
    }),
  );
}

describe('the kernels agree with plain arithmetic', () => {
  it('average the points of each voxel', () => {
    const points = sheet(1, 3000);
    const voxels = new Map<string, Vec3[]>();
    for (const point of listOf(points)) {
      const key = point.map((value) => Math.floor(value * 4)).join();
      voxels.set(key, [...(voxels.get(key) ?? []), point]);
    }
    const means = useWorkspace((workspace) =>
      listOf(downsampleAll(workspace, [intoWorkspace(workspace, points)], 0.25)[0]),
    );
    expect(means).toHaveLength(voxels.size);
    [...voxels.values()].forEach((members, index) => {
      for (const axis of [0, 1, 2])
        expect(means[index][axis]).toBeCloseTo(members.reduce((sum, p) => sum + p[axis], 0) / members.length, 4);
    });
  });

  it('find the nearest point within the gate, also from stale matches', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 4, max: 900 }), (seed, count) =>
        useWorkspace((workspace) => {
          const [target, source] = buildSurfaces(
            workspace,
            [seed, seed + 1].map((s) => intoWorkspace(workspace, sheet(s, count))),
            0.05,
          );
          const matcher = new Matcher(workspace, target, source);
          const targets = listOf(target.points);
          for (const T of [fromXyzRpy([0.3, 0, 0.1], [0, 0.1, 0.4]), fromXyzRpy([0, 0.2, 0], [0, 0, 0])]) {
            matcher.match(T, 0.3);
            listOf(source.points).forEach((point, index) => {
              const distanceTo = (other: Vec3) => norm(subtract(other, transformPoint(T, point)));
              const at = matcher.offsetOf(index);
              expect(at < 0 ? 0.3 : distanceTo(vectorAt(target.points, at))).toBeCloseTo(
                Math.min(0.3, ...targets.map(distanceTo)),
                4,
              );
            });
          }
        }),
      ),
      seeded,
    );
  });

  it.each([10, 20])('fit normals to the %i nearest neighbours, facing the origin', (k) => {
    useWorkspace((workspace) => {
      const [surface] = buildSurfaces(workspace, [intoWorkspace(workspace, sheet(2, 600))], 0.05, k);
      const points = listOf(surface.points);
      points.forEach((point, index) => {
        if (norm(point) > 4) return;
        const nearest = points.toSorted((a, b) => norm(subtract(a, point)) - norm(subtract(b, point))).slice(0, k);
        const { eigenvectorMatrix } = new EigenvalueDecomposition(covariance(nearest.map((p) => [...p])), {
          assumeSymmetric: true,
        });
        const normal = vectorAt(surface.normals, 4 * index);
        expect(Math.abs(dot(normal, vectorAt(eigenvectorMatrix.getColumn(0), 0)))).toBeGreaterThan(0.9999);
        expect(dot(normal, point)).toBeLessThanOrEqual(0);
      });
    });
  });

  it('keep only finite returns within the range limits, with their ring', () => {
    const xyz = Float32Array.of(1, 2, 2, NaN, 0, 0, 0, 0, 0, 0.1, 0, 0, Infinity, 0, 0, 0, 60, 0, 0, -4, 3);
    const records = recordsOf({ count: 7, xyz, origin: ZERO, ring: Uint16Array.of(7, 1, 2, 3, 4, 5, 300) });
    const kept = useWorkspace((workspace) => [
      ...cropScans(workspace, [records], () => ({ minRangeM: 0.3, maxRangeM: 50 }))[0],
    ]);
    expect(kept).toEqual([1, 2, 2, 7, 0, -4, 3, 300]);
  });

  it('remove points in padded solids, each in its own frame', () => {
    const solids = [box([2, 0.2, 0.2], [0, 0, 0], Math.PI / 4), cylinder(0.5, 1, [5, 0, 0])];
    const inside: Vec3[] = [
      [0.6, 0.6, 0],
      [5.55, 0, 0],
      [5, 0, 0.55],
    ];
    const outside: Vec3[] = [
      [0.5, -0.5, 0],
      [5.5, 0.5, 0],
      [5, 0, 0.75],
    ];
    useWorkspace((workspace) => {
      const left = withoutBody(workspace, intoWorkspace(workspace, packed([...inside, ...outside])), solids, 0.1);
      expect(countOf(left)).toBe(3);
      expect(listOf(left)).toEqual(outside);
    });
  });

  it('solve positive definite systems, and refuse others', () => {
    const random = new Random(3);
    const root = Matrix.rand(23, 23, { random: () => random.gaussian() });
    const matrix = root.mmul(root.transpose()).add(Matrix.eye(23));
    const x = root.getColumn(0);
    useWorkspace((workspace) => {
      const factorOf = (values: Matrix) => {
        const stored = workspace.doubles(23 * 23);
        stored.set(values.to1DArray());
        return Cholesky.of(workspace, stored);
      };
      factorOf(matrix)!
        .solve(matrix.mmul(Matrix.columnVector(x)).to1DArray())
        .forEach((value, i) => expect(value).toBeCloseTo(x[i], 9));
      expect(factorOf(Matrix.mul(matrix, -1))).toBeUndefined();
    });
  });
});

it('fits no plane to one repeated point', () => {
  const points = packed(Array(5).fill([1, 2, 3]));
  expect(fitPlane(points, allOffsets(points))).toBeUndefined();
});

it('refuses more than the workspace holds, and carries on', () => {
  expect(() => useWorkspace((workspace) => workspace.allocate(2 ** 31))).toThrow(/1 GiB/);
  expect(useWorkspace((workspace) => workspace.floats(8).length)).toBe(8);
});
