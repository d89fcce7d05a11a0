import { z } from 'zod';
import { DEGREE } from '../vector';
import type { Outline } from './outline';

export const SHAPES = [
  'circle',
  'ellipse_opencv',
  'ellipse_min_enclosing',
  'ellipse_axis_aligned',
  'tapered_capsule',
] as const;
export type ShapeName = (typeof SHAPES)[number];

/** One shape's numbers, under the names of the model file. */
export type Parameters = Record<string, number>;

/** As Hello Robot's model file has it. Entry `arm * wrist_yaws.length + yaw` belongs to those places in the lists in use. */
export const bodyModelSchema = z.object({
  arm_dependent: z.boolean(),
  yaw_dependent: z.boolean(),
  arm_extensions: z.array(z.number()),
  wrist_yaws: z.array(z.number()),
  interpolation_method: z.enum(['linear', 'spline']),
  shape_fitting_method: z.enum(SHAPES),
  parameters: z.array(z.record(z.string(), z.number())),
});
export type BodyModel = z.infer<typeof bodyModelSchema>;

/** One entry of a result's `metrics.shapes`. */
const shapeSummarySchema = z.object({
  shape: z.enum(SHAPES),
  meanAreaM2: z.number(),
  uncoveredM: z.number(),
  model: bodyModelSchema,
});
export type ShapeSummary = z.infer<typeof shapeSummarySchema>;

export const modelOf = (result?: { metrics: Record<string, unknown> }): BodyModel | undefined =>
  bodyModelSchema.safeParse(result?.metrics.model).data;

export const summariesOf = (result?: { metrics: Record<string, unknown> }): ShapeSummary[] =>
  z.array(shapeSummarySchema).safeParse(result?.metrics.shapes).data ?? [];

export const bodyShapeSetupSchema = z.object({
  /** Left out: the source's raw lidar topics. */
  topics: z.array(z.string()).optional(),
  /** From a model file. A solve verifies it, and the stop zones use it in place of the accepted one. */
  model: bodyModelSchema.optional(),
});

/** The model that the stop zones follow: an opened file's, or else the accepted one. */
export const zoneModelOf = ({
  setup,
  current,
}: {
  setup: object;
  current?: { metrics: Record<string, unknown> };
}): BodyModel | undefined => bodyShapeSetupSchema.safeParse(setup).data?.model ?? modelOf(current);

export function keysOf(shape: ShapeName): string[] {
  if (shape === 'tapered_capsule') return ['x1', 'y1', 'r1', 'x2', 'y2', 'r2'];
  return ['center_x', 'center_y', ...(shape === 'circle' ? ['radius'] : ['axes_x', 'axes_y', 'angle'])];
}

export function outlineOf(shape: ShapeName, p: Parameters): Outline {
  const size = (key: string): number => Math.max(0, p[key]);
  if (shape === 'tapered_capsule') return { x1: p.x1, y1: p.y1, r1: size('r1'), x2: p.x2, y2: p.y2, r2: size('r2') };
  const [x, y] = [p.center_x, p.center_y];
  if (shape === 'circle') return { x1: x, y1: y, r1: size('radius'), x2: x, y2: y, r2: size('radius') };
  return { x, y, a: size('axes_x') / 2, b: size('axes_y') / 2, angleRad: p.angle * DEGREE };
}

/** The lists that the entries vary along. One that is not in use has a single place. */
export const axesOf = (model: BodyModel): [number[], number[]] => [
  model.arm_dependent ? model.arm_extensions : [0],
  model.yaw_dependent ? model.wrist_yaws : [0],
];

/** The interval of `nodes` that holds a value, and how far along it the value is, clamped to the list. */
export function placeIn(nodes: readonly number[], value: number): { index: number; share: number } {
  const index = Math.max(
    0,
    Math.min(
      nodes.length - 2,
      nodes.findLastIndex((node) => node <= value),
    ),
  );
  const share = nodes.length < 2 ? 0 : (value - nodes[index]) / (nodes[index + 1] - nodes[index]);
  return { index, share: Math.max(0, Math.min(1, share)) };
}

/** Second derivatives of the not-a-knot cubic spline. Through three points that is a parabola. */
function curvatures(x: readonly number[], y: readonly number[]): number[] {
  const n = x.length - 1;
  const h = x.slice(1).map((value, i) => value - x[i]);
  const right = x.map((_, i) => (i > 0 && i < n ? 6 * ((y[i + 1] - y[i]) / h[i] - (y[i] - y[i - 1]) / h[i - 1]) : 0));
  if (n === 2) return x.map(() => right[1] / (3 * (h[0] + h[1])));
  const [below, diagonal, above] = [[0, ...h], x.map((_, i) => 2 * (h[i - 1] + h[i])), [...h]];
  // The end conditions give the outermost curvatures in terms of the next two, which leaves a tridiagonal system.
  const [first, last] = [h[0] / h[1], h[n - 1] / h[n - 2]];
  diagonal[1] += h[0] * (1 + first);
  above[1] -= h[0] * first;
  diagonal[n - 1] += h[n - 1] * (1 + last);
  below[n - 1] -= h[n - 1] * last;
  for (let i = 2; i < n; i++) {
    diagonal[i] -= (below[i] / diagonal[i - 1]) * above[i - 1];
    right[i] -= (below[i] / diagonal[i - 1]) * right[i - 1];
  }
  const m = x.map(() => 0);
  for (let i = n - 1; i > 0; i--) m[i] = (right[i] - above[i] * m[i + 1]) / diagonal[i];
  m[0] = m[1] + first * (m[1] - m[2]);
  m[n] = m[n - 1] + last * (m[n - 1] - m[n - 2]);
  return m;
}

/** Both interpolations are linear in the entries, so each is a weight for every node. */
export function weightsAt(
  nodes: readonly number[],
  value: number,
  method: BodyModel['interpolation_method'],
): number[] {
  const { index, share } = placeIn(nodes, value);
  return nodes.map((_, node) => {
    const straight = node === index ? 1 - share : node === index + 1 ? share : 0;
    if (method === 'linear' || nodes.length < 3) return straight;
    const m = curvatures(
      nodes,
      nodes.map((__, i) => Number(i === node)),
    );
    const bend = (t: number): number => t ** 3 - t;
    return (
      straight +
      ((m[index] * bend(1 - share) + m[index + 1] * bend(share)) * (nodes[index + 1] - nodes[index]) ** 2) / 6
    );
  });
}

export function blend(
  { shape_fitting_method: shape, parameters }: BodyModel,
  armWeights: readonly number[],
  yawWeights: readonly number[],
): Outline {
  const blended: Parameters = {};
  for (const key of keysOf(shape)) {
    let total = 0;
    parameters.forEach(
      (entry, i) =>
        (total += entry[key] * armWeights[Math.floor(i / yawWeights.length)] * yawWeights[i % yawWeights.length]),
    );
    blended[key] = total;
  }
  return outlineOf(shape, blended);
}

/** The minimum boundary at an arm extension and a wrist yaw. */
export function outlineAt(model: BodyModel, armM: number, yawRad: number): Outline {
  const [arms, yaws] = axesOf(model);
  return blend(
    model,
    weightsAt(arms, armM, model.interpolation_method),
    weightsAt(yaws, yawRad, model.interpolation_method),
  );
}
