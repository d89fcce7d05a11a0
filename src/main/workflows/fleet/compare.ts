import { CALIBRATION_NAMES, titleOf } from '../../../shared/calibrations';
import type { Fleet, FleetRobot, FleetRow } from '../../../shared/fleet';
import { applyStep, fromRows, invert, rpyOf, translationOf, type Pose } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';
import { groupOf, keyOf, quantitiesOf, signed, stepAxes, type Quantity } from '../../../shared/quantities';
import { describeTransform, type Transform } from '../../../shared/result';
import { DEGREE, vectorAt } from '../../../shared/vector';
import { bestBy, quantile, sum } from '../../numerics/statistics';
import type { BundledResult } from '../../project/bundle/manifest';
import { scoreAxes } from './outliers';

export interface Member {
  name: string;
  path: string;
  results: readonly BundledResult[];
}

/** Numbers that scatter alike, by axis and then by robot. */
type Family = { calibration: string; axes: { median: number; entries: (Entry | undefined)[] }[] };
type Entry = Quantity & { deviation: number };

/** No two robots are built more alike than this, whatever a few of them suggest. */
const LEAST_SCATTER: Record<string, number> = { m: 0.0005, rad: 0.02 * DEGREE, px: 0.5 };

function middle(values: readonly number[]): number {
  return (
    (quantile(values, 0.5) -
      quantile(
        values.map((value) => -value),
        0.5,
      )) /
    2
  );
}

/** Starts from the most central pose, so that one that is upside down does not upset the angles. */
function medianPose(poses: readonly Pose[]): Pose {
  const distance = (from: Pose): number => sum(poses.slice(0, 50).map((to) => Math.hypot(...stepAxes(from, to))));
  const centre = bestBy(poses.slice(0, 50), (pose) => -distance(pose)) ?? poses[0];
  const steps = poses.map((pose) => stepAxes(centre, pose));
  const step = steps[0].map((_, axis) => middle(steps.map((each) => each[axis])));
  return applyStep(centre, { translation: vectorAt(step, 0), rotation: vectorAt(step, 3) });
}

/** A robot that was solved the other way round is turned round, with the largest sigma of each kind on every axis. */
function transformLike({ parent, child }: Transform, result?: StoredResult): Transform | undefined {
  const same = result?.transforms.find((each) => each.parent === parent && each.child === child);
  const opposite = result?.transforms.find((each) => each.parent === child && each.child === parent);
  if (same || !opposite) return same;
  const { x, y, z, roll, pitch, yaw } = opposite.sigma;
  const [shift, turn] = [
    [x, y, z],
    [roll, pitch, yaw],
  ].map((three) => (three.includes(null) ? null : Math.max(...three.map(Number))));
  const sigma = { x: shift, y: shift, z: shift, roll: turn, pitch: turn, yaw: turn };
  return describeTransform(parent, child, invert(fromRows(opposite.matrix)), sigma);
}

function transformFamilies(calibration: string, results: readonly (StoredResult | undefined)[]): Family[] {
  const kinds = new Map<string, Transform>();
  for (const transform of results.flatMap((result) => result?.transforms ?? [])) {
    if (!kinds.has(groupOf({ parent: transform.child, child: transform.parent })))
      kinds.set(groupOf(transform), transform);
  }
  return [...kinds.values()].flatMap((kind) => {
    const transforms = results.map((result) => transformLike(kind, result));
    const centre = medianPose(transforms.flatMap((each) => (each ? [fromRows(each.matrix)] : [])));
    const byRobot = transforms.map((transform) => {
      const deviations = transform ? stepAxes(centre, fromRows(transform.matrix)) : [];
      return (
        transform &&
        quantitiesOf({ transforms: [transform] }).map((each, axis) => ({ ...each, deviation: deviations[axis] }))
      );
    });
    const axes = [...translationOf(centre), ...rpyOf(centre)].map((median, axis) => ({
      median,
      entries: byRobot.map((six) => six?.[axis]),
    }));
    const measured = (some: typeof axes): typeof axes =>
      some.filter(({ entries }) => entries.some((entry) => entry && entry.sigma !== 0));
    return [axes.slice(0, 3), axes.slice(3)].map((three) => ({ calibration, axes: measured(three) }));
  });
}

function parameterFamilies(calibration: string, results: readonly (StoredResult | undefined)[]): Family[] {
  const byRobot = results.map(
    (result) =>
      new Map(quantitiesOf({ transforms: [], parameters: result?.parameters }).map((each) => [each.name, each])),
  );
  return [...new Set(byRobot.flatMap((own) => [...own.keys()]))].map((name) => {
    const found = byRobot.map((own) => own.get(name));
    const median = middle(found.flatMap((each) => each?.value ?? []));
    return {
      calibration,
      axes: [{ median, entries: found.map((each) => each && { ...each, deviation: each.value - median }) }],
    };
  });
}

function rowsOf({ calibration, axes }: Family, tests: number): FleetRow[] {
  // A value that the data did not determine is only a guess, and says nothing of the robot.
  const samples = axes.map(({ entries }) =>
    entries.map((entry) =>
      entry && entry.sigma !== null ? { value: entry.deviation, sigma: entry.sigma } : undefined,
    ),
  );
  const named = axes.map(({ entries }) => entries.filter((entry) => entry !== undefined)[0]);
  const scores = scoreAxes(samples, tests, LEAST_SCATTER[named[0]?.unit] ?? 1e-9);
  return axes.map(({ median, entries }, axis) => ({
    calibration,
    group: named[axis].group,
    name: named[axis].name,
    unit: named[axis].unit,
    median,
    cells: entries.map((entry, robot) => {
      const { score = null, standsOut = false } = scores[axis][robot] ?? {};
      return entry ? { value: entry.value, sigma: entry.sigma, deviation: entry.deviation, score, standsOut } : null;
    }),
  }));
}

function robotOf({ name, path, results }: Member, index: number, rows: readonly FleetRow[]): FleetRobot {
  const reasons = rows.flatMap((row) => {
    const cell = row.cells[index];
    if (!cell?.standsOut) return [];
    return `${titleOf(row.calibration)}, ${keyOf(row)} is ${signed(cell.deviation, row.unit)} from the median, ${cell.score?.toFixed(0)} times the others' scatter.`;
  });
  const entries = results.map(({ result: { calibration, id, verdict, simulated, createdAt }, stale }) => [
    calibration,
    { id, verdict, stale: stale !== undefined, simulated, createdAt },
  ]);
  return {
    name,
    path,
    results: Object.fromEntries(entries) as FleetRobot['results'],
    standsOut: reasons.length > 0,
    reasons,
  };
}

/** Sets the robots' accepted numbers side by side. */
export function compareFleet(members: readonly Member[]): Fleet {
  const families = CALIBRATION_NAMES.flatMap((name) => {
    const results = members.map((member) => member.results.find(({ result }) => result.calibration === name)?.result);
    return [...transformFamilies(name, results), ...parameterFamilies(name, results)];
  });
  const tests = members.length * sum(families.map(({ axes }) => axes.length));
  const rows = families.flatMap((family) => rowsOf(family, tests));
  const judged = rows.some(({ cells }) => cells.some((cell) => cell && cell.score !== null));
  return {
    robots: members.map((member, index) => robotOf(member, index, rows)),
    rows,
    judged,
    notes: judged ? [] : ['It takes three robots with the same calibration and frames to tell which one stands out.'],
  };
}
