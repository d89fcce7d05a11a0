import { axesOf, outlineAt, type BodyModel } from '../../../shared/body-shape/model';
import { polygonAround, type Outline, type Point2 } from '../../../shared/body-shape/outline';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import type { StopZoneSettings } from '../../../shared/settings/body-shape';
import { plainYaml, type Plain } from '../plain-yaml';

const CORNERS = 24;
const STEPS_BETWEEN = 16;
/** Covers the rounding to millimetres, and what lies between two steps. */
const SPARE_M = 0.002;

const stepsOver = (nodes: readonly number[]): number[] => [
  nodes[0],
  ...nodes
    .slice(1)
    .flatMap((node, i) =>
      Array.from({ length: STEPS_BETWEEN }, (_, step) => node - (step / STEPS_BETWEEN) * (node - nodes[i])),
    ),
];

/** Nav2's polygons do not follow the joints, so each holds every wrist yaw: at any arm extension, or at the least. */
function outlinesOf(model: BodyModel, retracted: boolean): Outline[] {
  const [arms, yaws] = axesOf(model).map(stepsOver);
  return (retracted ? arms.slice(0, 1) : arms).flatMap((arm) => yaws.map((yaw) => outlineAt(model, arm, yaw)));
}

export function nav2Polygon(model: BodyModel, retracted: boolean, marginM: number): Point2[] {
  const rounded = polygonAround(outlinesOf(model, retracted), marginM + SPARE_M, CORNERS).map(([x, y]): Point2 => [
    Number(x.toFixed(3)),
    Number(y.toFixed(3)),
  ]);
  return rounded.filter((corner, i) => corner.join() !== rounded.at(i - 1)?.join());
}

const textOf = (polygon: readonly Point2[]): string =>
  `[${polygon.map(([x, y]) => `[${x.toFixed(3)}, ${y.toFixed(3)}]`).join(', ')}]`;

export function formatFootprint(polygon: readonly Point2[], { marginM }: StopZoneSettings): string {
  const costmap = (name: string): Plain => ({
    [name]: { ros__parameters: { footprint: textOf(polygon), footprint_padding: marginM } },
  });
  return plainYaml({ local_costmap: costmap('local_costmap'), global_costmap: costmap('global_costmap') });
}

export function formatCollisionMonitor(anyPose: readonly Point2[], retracted: readonly Point2[]): string {
  const stop = (polygon: readonly Point2[], enabled: boolean): Plain => ({
    type: 'polygon',
    points: textOf(polygon),
    action_type: 'stop',
    min_points: 4n,
    enabled,
  });
  const polygons = { BodyStop: stop(anyPose, true), BodyStopRetracted: stop(retracted, false) };
  return plainYaml({
    collision_monitor: {
      ros__parameters: { base_frame_id: BASE_FOOTPRINT, polygons: Object.keys(polygons), ...polygons },
    },
  });
}
