import type { PlacedShape } from '../../../shared/solid';
import { ZERO } from '../../../shared/vector';
import { countOf, type Points } from '../../numerics/points';
import { ShapeSet } from '../../numerics/shape-set';
import type { Workspace } from '../../numerics/workspace';

/** The self-filter's inside test for a robot that stands still. Drops, in place, the points within `paddingM` of it. */
export function withoutBody(
  workspace: Workspace,
  points: Points,
  body: readonly PlacedShape[],
  paddingM: number,
): Points {
  if (body.length === 0) return points;
  const bytes = new Uint8Array(points.buffer, points.byteOffset, points.byteLength);
  const rays = {
    points: { count: countOf(points), bytes, strideBytes: 16, xyzOffset: 0, origin: ZERO },
    maxShadowM: 0,
  };
  const labels = workspace.scoped(() =>
    new ShapeSet(
      workspace,
      body.map(({ shape }) => ({ shape, paddingM })),
    ).label(rays, [body.map(({ pose }) => pose)]),
  );
  let kept = 0;
  for (let start = 0, end = 0; start < labels.length; start = ++end) {
    while (end < labels.length && labels[end] === 0) end++;
    if (kept < start && end > start) points.copyWithin(4 * kept, 4 * start, 4 * end);
    kept += end - start;
  }
  return points.subarray(0, 4 * kept);
}
