import {
  DoubleSide,
  BufferAttribute,
  BufferGeometry,
  Mesh,
  MeshBasicMaterial,
  Raycaster,
  TorusGeometry,
  Triangle,
  Vector3,
} from 'three';
import { expect, it } from 'vitest';
import { Random } from '../../../src/main/numerics/random';
import { ShapeSet, type ShapeTest } from '../../../src/main/numerics/shape-set';
import { useWorkspace } from '../../../src/main/numerics/workspace';
import { recordsOf } from '../../../src/shared/cloud';
import { fromTranslation, fromXyzRpy, invert, transformPoint } from '../../../src/shared/pose';
import type { Shape } from '../../../src/shared/solid';
import { add, norm, subtract, vectorAt, ZERO } from '../../../src/shared/vector';

const ring = new TorusGeometry(0.4, 0.12, 9, 15).toNonIndexed().translate(0.1, 0, 0);
const triangles = ring.attributes.position.array as Float32Array;
const torus: Shape = { kind: 'mesh', id: 'torus', triangles };
const pose = fromXyzRpy([0.1, 0.2, 1], [0.5, 0.2, 0.3]);
const random = new Random(3);
const xyz = Float32Array.from({ length: 3 * 1501 }, (_, i) => random.uniform(-0.7, 0.7) + [0.1, 0.2, 1.2][i % 3]);
const points = recordsOf({ count: xyz.length / 3, xyz, origin: ZERO });
const local = (point) => new Vector3(...transformPoint(invert(pose), point));
const using = <T>(test: ShapeTest, ask: (set: ShapeSet) => T) =>
  useWorkspace((workspace) => ask(new ShapeSet(workspace, [test])));

/** By three.js, triangle by triangle. */
function bruteForce(index: number) {
  const [point, sensor] = [local(vectorAt(xyz, 3 * index)), local(ZERO)];
  const mesh = new Mesh(
    new BufferGeometry().setAttribute('position', new BufferAttribute(triangles, 3)),
    new MeshBasicMaterial({ side: DoubleSide }),
  );
  const hits = new Raycaster(sensor, point.clone().sub(sensor).normalize())
    .intersectObject(mesh)
    .map(({ distance }) => distance / point.distanceTo(sensor));
  let gap = Infinity;
  for (let corner = 0; corner < triangles.length / 3; corner += 3) {
    const triangle = new Triangle().setFromAttributeAndIndices(
      ring.attributes.position,
      corner,
      corner + 1,
      corner + 2,
    );
    gap = Math.min(gap, triangle.closestPointToPoint(point, new Vector3()).distanceTo(point));
  }
  return { distance: hits.filter((t) => t < 1).length % 2 ? -gap : gap, hit: hits[0] ?? Infinity };
}

it('agrees with brute force on a concave mesh', () => {
  const expected = Array.from({ length: points.count }, (_, index) => bruteForce(index));
  using({ shape: torus, paddingM: 0.03, shadowPaddingM: 0 }, (set) => {
    const labels = expected.map(({ distance, hit }) => (distance <= 0.03 ? 2 : hit < 1 ? 3 : 0));
    expect([...set.label({ points }, [[pose]])]).toEqual(labels);
    expect(new Set(labels).size).toBe(3);
    set.nearest(xyz, [pose], 9).values.forEach((value, i) => expect(value).toBeCloseTo(expected[i].distance, 4));
    set.cast(xyz, [pose]).values.forEach((value, i) => expect(value).toBeCloseTo(expected[i].hit, 4));
  });
});

it.each<Shape>([
  torus,
  { kind: 'box', size: [0.3, 0.5, 0.2] },
  { kind: 'cylinder', radius: 0.2, length: 0.4 },
  { kind: 'sphere', radius: 0.25 },
])('shades the rays that pass within the padding of a $kind', (shape) => {
  for (const shadowPaddingM of [0, 0.05]) {
    using({ shape, shadowPaddingM }, (set) => {
      const labels = set.label({ points }, [[pose]]);
      for (let index = 0; index < 150; index++) {
        const along = Float32Array.from(
          { length: 3 * 400 },
          (_, i) => (xyz[3 * index + (i % 3)] * (Math.floor(i / 3) + 1)) / 400,
        );
        const clearance = Math.min(...set.nearest(along, [pose], 9).values) - shadowPaddingM;
        if (Math.abs(clearance) > 0.003) expect(labels[index]).toBe(clearance < 0 ? 3 : 0);
      }
    });
  }
});

it('poses each point at its own time, leaves missing returns alone, and takes no shadow from a housing', () => {
  const scan = Float32Array.of(1, 0, 0, 1, 0, 0, 1, 1, 0, NaN, 0, 0, 0, 0, 0, 50, 0, 0);
  const rays = { points: recordsOf({ count: 6, xyz: scan, origin: ZERO }), maxRangeM: 10 };
  const ball: ShapeTest = { shape: { kind: 'sphere', radius: 0.1 }, paddingM: 0, shadowPaddingM: 0 };
  const path = [[fromTranslation([1, 0, 0])], [fromTranslation([1, 1, 0])]];
  expect([...using(ball, (set) => set.label(rays, path, Float32Array.of(0, 1, 1, 0, 0, 0)))]).toEqual([
    2, 0, 2, 0, 0, 1,
  ]);
  expect([...using(ball, (set) => set.label(rays, [[fromTranslation(ZERO)]]))]).toEqual([0, 0, 0, 0, 0, 1]);
});

it('labels among more than 32 moving shapes, in every direction, as their distances say', () => {
  const random = new Random(7);
  const shape = { kind: 'sphere', radius: 0.1 } as const;
  const starts = Array.from({ length: 70 }, () => random.gaussianVector(1));
  const centreAt = (index: number, phase: number) => add(starts[index], [0.3 * phase, 0, 0]);
  const phases = Float32Array.from({ length: 4000 }, () => (random.index(32) + 0.5) / 32);
  const points = [...phases].map((phase, i) => add(centreAt(i % 70, phase), random.gaussianVector(0.1)));
  const labels = useWorkspace((workspace) => {
    const set = new ShapeSet(
      workspace,
      starts.map(() => ({ shape, paddingM: 0.05 })),
    );
    const rays = { points: recordsOf({ count: points.length, xyz: Float32Array.from(points.flat()), origin: ZERO }) };
    return set.label(
      rays,
      [0, 1].map((phase) => starts.map((_, index) => fromTranslation(centreAt(index, phase)))),
      phases,
    );
  });
  const gaps = points.map(
    (point, i) => Math.min(...starts.map((_, index) => norm(subtract(point, centreAt(index, phases[i]))))) - 0.15,
  );
  expect(gaps.filter((gap, i) => Math.abs(gap) > 1e-4 && gap < 0 !== (labels[i] === 2))).toEqual([]);
});
