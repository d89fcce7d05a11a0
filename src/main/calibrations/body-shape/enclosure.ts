import { axesOf, blend, placeIn, weightsAt, type BodyModel } from '../../../shared/body-shape/model';
import { distanceOutside, type Outline, type Point2 } from '../../../shared/body-shape/outline';
import { sum } from '../../numerics/statistics';
import { grownTowards } from './fit';
import type { Check } from './grid';

/** For what lies between two checks. */
const SLACK_M = 0.001;
/** Added to each growth, so that the rounds come to an end. */
const SPARE_M = 0.0004;
const MAX_ROUNDS = 300;
/** Neighbouring entries share a gap, and each round closes only part of it, so that none grows more than it must. */
const DAMPING = 0.5;
/** Less than this is rounding. */
const EXACT_M = 1e-8;

interface Gap {
  check: Check;
  distanceM: number;
  outline: Outline;
  point: Point2;
}

/** For a check, the point that lies farthest outside a model. It serves every model on the same joint values. */
function gapFinder(grid: BodyModel): (model: BodyModel, check: Check) => Gap {
  const [armWeights, yawWeights] = axesOf(grid).map((nodes) => {
    const known = new Map<number, number[]>();
    return (value: number): number[] => {
      if (!known.has(value)) known.set(value, weightsAt(nodes, value, grid.interpolation_method));
      return known.get(value) ?? [];
    };
  });
  return (model, check) => {
    const outline = blend(model, armWeights(check.armM), yawWeights(check.yawRad));
    const gap: Gap = { check, outline, distanceM: 0, point: [0, 0] };
    for (const point of check.hull) {
      const distanceM = distanceOutside(outline, point[0], point[1]);
      if (distanceM > Math.max(gap.distanceM, EXACT_M)) Object.assign(gap, { distanceM, point });
    }
    return gap;
  };
}

/** The check with its hull pushed out from its middle. */
export function withSlack({ hull, ...pose }: Check): Check {
  const [x0, y0] = [0, 1].map((axis) => sum(hull.map((point) => point[axis])) / hull.length);
  const pushed = hull.map(([x, y]): Point2 => {
    const share = SLACK_M / (Math.hypot(x - x0, y - y0) || 1);
    return [x + share * (x - x0), y + share * (y - y0)];
  });
  return { ...pose, hull: pushed };
}

/** How far the farthest point of any check lies outside the model. */
export function uncovered(model: BodyModel, checks: readonly Check[]): number {
  const gapAt = gapFinder(model);
  return checks.reduce((most, check) => Math.max(most, gapAt(model, check).distanceM), 0);
}

/** Which way the outline has to move, and for a capsule which end alone, unless the point is beside its middle. */
function remedyOf({ outline, point: [x, y], distanceM }: Gap): { direction: Point2; end?: 1 | 2 } {
  const step = distanceM / 2;
  const [dx, dy] = [
    distanceOutside(outline, x + step, y) - distanceOutside(outline, x - step, y),
    distanceOutside(outline, x, y + step) - distanceOutside(outline, x, y - step),
  ];
  const direction: Point2 = [dx / (Math.hypot(dx, dy) || 1), dy / (Math.hypot(dx, dy) || 1)];
  if (!('r1' in outline)) return { direction };
  const { x1, y1, x2, y2 } = outline;
  const along = ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2);
  return { direction, end: along < 0.3 ? 1 : along > 0.6 ? 2 : undefined };
}

/** The nodes on each side of a value, with their shares of it. */
function nodesRound(nodes: readonly number[], value: number): [node: number, share: number][] {
  const { index, share } = placeIn(nodes, value);
  const both: [number, number][] = [
    [index, 1 - share],
    [index + 1, share],
  ];
  return both.filter(([, each]) => each > 1e-6);
}

/** Grows the entries on each side of every gap towards it, and no others, until none is left. */
export function covering(start: BodyModel, checks: readonly Check[]): BodyModel {
  const [[arms, yaws], gapAt] = [axesOf(start), gapFinder(start)];
  const model = { ...start, parameters: [...start.parameters] };
  const gapsAmong = (some: readonly Check[]): Gap[] =>
    some.map((check) => gapAt(model, check)).filter(({ distanceM }) => distanceM > 0);
  let gaps = gapsAmong(checks);
  for (let round = 0; round < MAX_ROUNDS && gaps.length > 0; round++) {
    const grown = new Set<number>();
    for (const gap of gaps.sort((a, b) => b.distanceM - a.distanceM)) {
      const entries = nodesRound(arms, gap.check.armM).flatMap(([arm, a]) =>
        nodesRound(yaws, gap.check.yawRad).map(([yaw, b]) => [arm * yaws.length + yaw, a * b]),
      );
      if (entries.some(([entry]) => grown.has(entry))) continue;
      const { direction, end } = remedyOf(gap);
      const perShareM =
        (DAMPING * gap.distanceM + SPARE_M) / entries.reduce((total, [, share]) => total + share ** 2, 0);
      for (const [entry, share] of entries) {
        model.parameters[entry] = grownTowards(model.parameters[entry], direction, share * perShareM, end);
        grown.add(entry);
      }
    }
    gaps = gapsAmong(gaps.map(({ check }) => check));
    // A spline may open a gap elsewhere.
    if (gaps.length === 0) gaps = gapsAmong(checks);
  }
  return model;
}
