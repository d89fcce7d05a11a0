import { describe, expect, it } from 'vitest';
import { fitShape } from '../../../src/main/calibrations/body-shape/fit';
import { convexHull } from '../../../src/main/calibrations/body-shape/hull';
import { Random } from '../../../src/main/numerics/random';
import { plan, poseName } from '../../../src/main/workflows/body-shape/plan';
import { readDescription } from '../../../src/main/formats/description/read';
import { outlineAt, outlineOf, SHAPES } from '../../../src/shared/body-shape/model';
import { areaOf, distanceOutside } from '../../../src/shared/body-shape/outline';
import { boundariesOf, classifyPoints, ZONE_CLASSES } from '../../../src/shared/body-shape/zones';
import { bodyShapeSettings } from '../../../src/shared/settings/body-shape';
import { resolveSettings } from '../../../src/shared/settings/declare';
import { STRETCH_URDF } from '../../support/body';
import { lacksData } from '../../support/data';
import { leastArea } from '../../support/least-area';

const defaults = resolveSettings(bodyShapeSettings);

/** A round base, an arm and a turned tool. */
function robotHull(seed: number) {
  const random = new Random(seed);
  const [reach, yaw] = [random.uniform(0.1, 0.7), random.uniform(-2, 2)];
  const blob = (x: number, y: number, r: number) =>
    Array.from({ length: 24 }, (_, i) => [x + r * Math.cos(i), y + r * Math.sin(i)] as const);
  return convexHull([
    ...blob(0, 0, 0.21),
    ...blob(reach, -0.08, 0.06),
    ...blob(reach + 0.3 * Math.cos(yaw), 0.3 * Math.sin(yaw), 0.02),
  ]);
}

it.each(SHAPES.filter((shape) => shape !== 'ellipse_opencv'))(
  '%s encloses a hull within 1 % of the least area',
  (shape) => {
    for (const hull of [1, 2, 3].map(robotHull)) {
      const outline = outlineOf(shape, fitShape(shape, { hull, cells: [] }));
      expect(Math.max(...hull.map(([x, y]) => distanceOutside(outline, x, y)))).toBeLessThan(1e-8);
      const ratio = areaOf(outline) / leastArea(shape, hull, 300);
      expect(ratio).toBeLessThan(1.01);
      expect(ratio).toBeGreaterThan(0.99);
    }
  },
);

it('ellipse_opencv recovers an ellipse from points on it, with full diameters and degrees', () => {
  const [cos, sin] = [Math.cos(Math.PI / 6), Math.sin(Math.PI / 6)];
  const cells = Array.from({ length: 40 }, (_, i) => [0.5 * Math.cos(i), 0.2 * Math.sin(i)]).map(
    ([u, v]) => [1 + u * cos - v * sin, u * sin + v * cos] as const,
  );
  const expected = { center_x: 1, center_y: 0, axes_x: 1, axes_y: 0.4, angle: 30 };
  for (const [key, value] of Object.entries(fitShape('ellipse_opencv', { hull: cells, cells })))
    expect(value, key).toBeCloseTo(expected[key], 5);
});

it('interpolates a cubic exactly by spline, straight by linear, and clamps to the lists', () => {
  const [arm_extensions, wrist_yaws] = [
    [0, 0.1, 0.25, 0.3, 0.5],
    [-1, 0, 0.5, 2],
  ];
  const radius = (arm: number, yaw: number) => 1 + arm ** 3 * yaw - 0.02 * yaw ** 3;
  const parameters = arm_extensions.flatMap((arm) =>
    wrist_yaws.map((yaw) => ({ center_x: 0, center_y: 0, radius: radius(arm, yaw) })),
  );
  const model = {
    arm_dependent: true,
    yaw_dependent: true,
    arm_extensions,
    wrist_yaws,
    shape_fitting_method: 'circle',
    parameters,
  } as const;
  const at = (interpolation_method, arm: number, yaw: number) =>
    outlineAt({ ...model, interpolation_method }, arm, yaw).r1;
  expect(at('spline', 0.42, 1.1)).toBeCloseTo(radius(0.42, 1.1), 12);
  expect(at('linear', 0.4, 2)).toBeCloseTo((radius(0.3, 2) + radius(0.5, 2)) / 2, 12);
  expect(at('spline', 9, -9)).toBeCloseTo(radius(0.5, -1), 12);
});

describe('stop zones', () => {
  const classOf = (outline, ...point: number[]) =>
    ZONE_CLASSES[classifyPoints(Float32Array.from(point), outline, defaults)[0]];

  it.each([
    [0.54, 0.5, 'body'],
    [0.56, 0.5, 'obstacle'],
    [0.64, -0.1, 'drop'],
    [0.54, -0.1, 'other'],
    [0.6, 0.05, 'other'],
    [0.6, 1.7, 'other'],
    [0.66, 0.5, 'other'],
  ])('class x %d, z %d as %s, where the second circle holds the first', (x, z, expected) => {
    expect(classOf({ x1: 0, y1: 0, r1: 0.1, x2: 0.1, y2: 0, r2: 0.4 }, x, 0, z)).toBe(expected);
  });

  it('keep the full margin all round a turned ellipse, and are drawn where they are tested', () => {
    const ellipse = { x: 0.2, y: 0, a: 0.8, b: 0.1, angleRad: 0.5 };
    for (const [x, y] of boundariesOf([ellipse], defaults, 240).outer)
      expect(distanceOutside(ellipse, x, y)).toBeCloseTo(0.15, 2);
  });
});

describe.skipIf(lacksData('Planning a sweep'))("a Stretch 4's sweep", () => {
  const few = { liftFromM: 0.2, liftSteps: 2, armSteps: 2, yawSteps: 2 };
  const planned = async (settings: object, resume?) => {
    const request = {
      setup: {},
      basis: {},
      settings: { ...defaults, ...few, ...settings },
      urdf: await readDescription(STRETCH_URDF),
    };
    return plan({ request, resume }, { progress() {}, threads: 1 });
  };

  it('leaves the stowed pose, and resumes with the poses that are left', async () => {
    const whole = await planned({});
    expect([whole.poses.length, whole.refused]).toEqual([8, []]);
    expect(whole.durationS).toBeGreaterThan(30);
    const from = { lift: 0.15, arm: 0, wrist_yaw: 3.14, wrist_pitch: 0, wrist_roll: 0 };
    expect((await planned({}, { from, done: whole.poses.slice(0, 3).map(poseName) })).poses).toEqual(
      whole.poses.slice(3),
    );
  });

  it.each([
    [{ armToM: 0.6 }, /arm is beyond its limit/],
    [{ liftFromM: 0.05, armFromM: 0.4, pitchDeg: 90 }, /meets the floor/],
    [{ liftFromM: 0.2, armToM: 0, yawFromDeg: 180, yawToDeg: 180, pitchDeg: 60 }, /meets base_link/],
  ])('refuses the poses of %j', async (settings, reason) => {
    const { poses, refused } = await planned(settings);
    expect(refused.map((each) => each.reason)).toContainEqual(expect.stringMatching(reason));
    expect(poses.length + refused.length).toBe(8);
  });
});
