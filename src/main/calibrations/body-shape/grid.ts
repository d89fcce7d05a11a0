import type { Point2 } from '../../../shared/body-shape/outline';
import type { Stand } from '../../../shared/body-shape/sweep';
import type { FitSettings } from '../../../shared/settings/body-shape';
import { bestBy, median } from '../../numerics/statistics';
import type { Footprint } from './fit';
import { convexHull } from './hull';
import type { SweepRobot } from './robot-outline';
import { cellCentre, type Sighting } from './sightings';

/** Something that the model must hold at one arm extension and wrist yaw. */
export interface Check {
  armM: number;
  yawRad: number;
  hull: readonly Point2[];
}

export interface Grid {
  /** The measured values, whether the model follows them or not. */
  arms: number[];
  yaws: number[];
  /** In the order of the model's entries. */
  footprints: Footprint[];
  /** Entries that no scan belongs to. */
  empty: number;
  unreached: number;
  measured: Check[];
  between: Check[];
}

/** A joint within this of its goal has arrived, in metres or radians. */
const REACHED = 0.03;
const MAX_LEVELS = 16;
const CELL_RETURNS = 20;
const [ARM_DIVISIONS, YAW_DIVISIONS] = [4, 8];
const MAX_WRISTS = 36;

const rounded = (value: number): number => Math.round(value * 1000) / 1000 + 0;

/** The values at which a joint stopped; even steps over its range if it stopped just anywhere. */
function levelsOf(values: readonly number[], tolerance: number): number[] {
  const clusters: number[][] = [];
  for (const value of values.toSorted((a, b) => a - b)) {
    if (value - (clusters.at(-1)?.[0] ?? -Infinity) > tolerance) clusters.push([]);
    clusters.at(-1)?.push(value);
  }
  // A recording also stops on its way to the sweep and back, but seldom.
  const usual = tolerance ? median(clusters.map(({ length }) => length)) / 3 : 0;
  const levels = clusters.filter(({ length }) => length >= usual).map((cluster) => rounded(median(cluster)));
  if (levels.length <= MAX_LEVELS || tolerance === 0) return [...new Set(levels)];
  return Array.from({ length: 6 }, (_, step) =>
    rounded(levels[0] + (step / 5) * (levels[levels.length - 1] - levels[0])),
  );
}

const nearestOf = (levels: readonly number[], value: number): number =>
  bestBy(levels, (level) => -Math.abs(level - value)) ?? value;

const divided = (levels: readonly number[], parts: number): number[] =>
  levels.flatMap((level, i) =>
    i === 0
      ? [level]
      : Array.from({ length: parts }, (_, part) => level - ((parts - 1 - part) / parts) * (level - levels[i - 1])),
  );

function footprintOf(sightings: readonly Sighting[], more: readonly Point2[]): Footprint {
  const counts = new Map<number, number>();
  for (const { cells } of sightings)
    for (const [cell, count] of cells) counts.set(cell, (counts.get(cell) ?? 0) + count);
  const cells = [...counts].filter(([, count]) => count >= CELL_RETURNS).map(([cell]) => cellCentre(cell));
  return { hull: convexHull([...sightings.flatMap(({ hull }) => hull), ...more]), cells };
}

/** The description's outline over every wrist pitch and roll, and every place of the other joints, in the sweep. The lift does not change it. */
function describedOutline(robot: SweepRobot, poses: readonly Stand[]): (arm: number, wrist_yaw: number) => Point2[] {
  const wrists = [
    ...new Map(
      poses.map((pose) => [
        [pose.wrist_pitch, pose.wrist_roll, ...Object.values(pose.others ?? {})]
          .map((value) => Math.round(value / 0.1))
          .join(),
        pose,
      ]),
    ).values(),
  ].slice(0, MAX_WRISTS);
  return (arm, wrist_yaw) => convexHull(wrists.flatMap((pose) => robot.hullAt({ ...pose, arm, wrist_yaw })));
}

/** With no description, the outline halfway between two poses is taken to be the mean of theirs. */
function halfway(a: Check, b: Check): Check {
  const hull = Array.from({ length: 180 }, (_, step): Point2 => {
    const [cos, sin] = [Math.cos((step * Math.PI) / 90), Math.sin((step * Math.PI) / 90)];
    const [p, q] = [a, b].map((each) =>
      each.hull.reduce((best, point) => ((point[0] - best[0]) * cos + (point[1] - best[1]) * sin > 0 ? point : best)),
    );
    return [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2];
  });
  return { armM: (a.armM + b.armM) / 2, yawRad: (a.yawRad + b.yawRad) / 2, hull: convexHull(hull) };
}

/** Sorts the scans by arm extension and wrist yaw. A pose that was not reached counts where the robot really stood. */
export function gridOf(sightings: readonly Sighting[], settings: FitSettings, robot?: SweepRobot): Grid {
  const goals = sightings.map(({ commanded, actual }) => ({ ...actual, ...commanded }));
  const exact = sightings.every(({ commanded }) => commanded);
  const arms = levelsOf(
    goals.map(({ arm }) => arm),
    exact ? 0 : REACHED / 2,
  );
  const yaws = levelsOf(
    goals.map(({ wrist_yaw }) => wrist_yaw),
    exact ? 0 : REACHED,
  );
  const filed = sightings.map((sighting) => {
    const { arm, wrist_yaw } = sighting.actual;
    const [armM, yawRad] = [nearestOf(arms, arm), nearestOf(yaws, wrist_yaw)];
    return {
      sighting,
      armM,
      yawRad,
      onNode: Math.abs(arm - armM) <= REACHED && Math.abs(wrist_yaw - yawRad) <= REACHED,
    };
  });
  const described = robot && describedOutline(robot, goals);
  const nodes = arms.flatMap((armM) =>
    yaws.map((yawRad) => {
      const own = filed
        .filter((each) => each.onNode && each.armM === armM && each.yawRad === yawRad)
        .map(({ sighting }) => sighting);
      return {
        armM,
        yawRad,
        own,
        hull: convexHull([...own.flatMap(({ hull }) => hull), ...(described?.(armM, yawRad) ?? [])]),
      };
    }),
  );
  const groups = (settings.armDependent ? arms : [undefined]).flatMap((armM) =>
    (settings.yawDependent ? yaws : [undefined]).map((yawRad) =>
      nodes.filter((node) => (armM ?? node.armM) === node.armM && (yawRad ?? node.yawRad) === node.yawRad),
    ),
  );
  const footprints = groups.map((group) => {
    const footprint = footprintOf(
      group.flatMap(({ own }) => own),
      group.flatMap(({ hull }) => hull),
    );
    // Where nothing is known, only everything that was ever seen is safe.
    return footprint.hull.length ? footprint : footprintOf(sightings, []);
  });
  const strays = filed
    .filter(({ onNode }) => !onNode)
    .map(({ sighting: { actual, hull } }) => ({ armM: actual.arm, yawRad: actual.wrist_yaw, hull }));
  const pairs = nodes.flatMap((node, i) =>
    [nodes[i + yaws.length], (i + 1) % yaws.length ? nodes[i + 1] : undefined].flatMap((next) =>
      next?.hull.length && node.hull.length ? [[node, next]] : [],
    ),
  );
  const missed = ({ commanded, actual }: Sighting): boolean =>
    Boolean(
      commanded &&
      Math.max(Math.abs(commanded.arm - actual.arm), Math.abs(commanded.wrist_yaw - actual.wrist_yaw)) > REACHED,
    );
  return {
    arms,
    yaws,
    footprints,
    empty: groups.filter((group) => group.every(({ own }) => own.length === 0)).length,
    unreached: sightings.filter(missed).length,
    measured: [...nodes, ...strays],
    between: described
      ? divided(arms, ARM_DIVISIONS).flatMap((armM) =>
          divided(yaws, YAW_DIVISIONS).map((yawRad) => ({ armM, yawRad, hull: described(armM, yawRad) })),
        )
      : pairs.map(([a, b]) => halfway(a, b)),
  };
}
