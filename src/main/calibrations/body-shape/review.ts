import { outlineAt, type BodyModel } from '../../../shared/body-shape/model';
import { areaOf, polygonAround, type Point2 } from '../../../shared/body-shape/outline';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import { IDENTITY } from '../../../shared/pose';
import type { PictureLayer, Review } from '../../../shared/review';
import { DEGREE } from '../../../shared/vector';
import { bestBy } from '../../numerics/statistics';
import type { Grid } from './grid';
import type { Sighting } from './sightings';

const outline = (label: string, corners: readonly Point2[]): PictureLayer => ({
  label,
  kind: 'outline',
  xy: Float32Array.from(corners.flat()),
});

/** The most that was rejected from one scan, the shape where the arm reaches farthest, and the areas. */
export function reviewOf(model: BodyModel, { arms, yaws, measured }: Grid, sightings: readonly Sighting[]): Review {
  const rejected = Float32Array.from(bestBy(sightings, (each) => each.rejected.length)?.rejected ?? []);
  const { armM, yawRad, hull } = bestBy(measured, (each) => Math.max(...each.hull.map(([x]) => x))) ?? measured[0];
  const [body, shape] = [
    outline('Body', hull),
    outline('Shape', polygonAround([outlineAt(model, armM, yawRad)], 0, 60)),
  ];
  const series = [...new Set([arms[0], arms[arms.length - 1]])].map((arm) => ({
    label: `Arm at ${Math.round(1000 * arm)} mm`,
    y: yaws.map((yaw) => areaOf(outlineAt(model, arm, yaw))),
  }));
  return {
    frame: BASE_FOOTPRINT,
    clouds: rejected.length ? [{ name: 'Rejected', xyz: rejected, before: IDENTITY, after: IDENTITY }] : [],
    freeAxes: [],
    plots:
      yaws.length > 1
        ? [
            {
              title: 'Area',
              kind: 'line',
              xLabel: 'Wrist yaw (°)',
              yLabel: 'm²',
              x: yaws.map((yaw) => yaw / DEGREE),
              series,
            },
          ]
        : [],
    pictures: [{ title: 'The body from above, at its longest', unit: 'm', before: [body], after: [body, shape] }],
  };
}
