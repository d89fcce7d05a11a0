import { axesFromJoints, jointsOfAxis, SWEEP_AXES, sweepPose, type Stand } from '../../../shared/body-shape/sweep';
import type { JointState } from '../../formats/ros/robot-messages';

/** A scan lasts 0.1 s, and its stamp may be at either end. */
const WINDOW_NS = 150_000_000n;
const STALE_NS = 1_000_000_000n;
/** Metres or radians: less is an encoder's noise. */
const STILL = 0.005;
/** In a recording without stops, a scan is taken whenever a joint has moved this far. */
const MOVING_STEP = 0.04;

interface Report {
  stampNs: bigint;
  stand: Stand;
}

const valuesOf = (stand: Stand): Record<string, number> => ({ ...stand.others, ...sweepPose((axis) => stand[axis]) });

function gapBetween(a: Stand, b: Stand): number {
  const [first, second] = [valuesOf(a), valuesOf(b)];
  return Object.entries(first).reduce(
    (most, [name, value]) => Math.max(most, Math.abs(value - (second[name] ?? value))),
    0,
  );
}

/** Wheels are left out: they turn without changing the outline. */
export function standOf(joints: Readonly<Record<string, number>>, armScale = 1): Stand {
  const [names, axes] = [Object.keys(joints), axesFromJoints(joints)];
  const own = SWEEP_AXES.flatMap((axis) => jointsOfAxis(axis, names));
  const others = Object.fromEntries(
    Object.entries(joints).filter(([name]) => !own.includes(name) && !/wheel/i.test(name)),
  );
  return { ...sweepPose((axis) => (axes[axis] ?? 0) * (axis === 'arm' ? armScale : 1)), others };
}

/** Tells from a recording's joint states where the robot stood at each scan, and which scans are of a new pose. */
export class Stops {
  readonly #reports: Report[];
  /** The robot hardly ever stopped, so scans on the move have to do. */
  readonly moving: boolean;

  constructor(jointStates: readonly JointState[], armScale: number) {
    const sorted = jointStates.toSorted((a, b) => Number(a.stampNs - b.stampNs));
    // A message may cover only some joints. Until its first report, a joint is where that report has it.
    const joints = sorted.reduceRight((all, { positions }) => Object.assign(all, positions), {});
    this.#reports = sorted.map(({ stampNs, positions }) => ({
      stampNs,
      stand: standOf(Object.assign(joints, positions), armScale),
    }));
    const still = this.#reports.filter(({ stampNs }) => this.#isStill(stampNs));
    const standsStill = this.isEmpty || still.length > this.#reports.length / 20;
    this.moving =
      !standsStill ||
      (['arm', 'wrist_yaw'] as const).some((axis) => {
        const levels = (reports: Report[]): number =>
          new Set(reports.map(({ stand }) => Math.round(stand[axis] / MOVING_STEP))).size;
        return levels(still) < 2 && levels(this.#reports) > 2;
      });
  }

  get isEmpty(): boolean {
    return this.#reports.length === 0;
  }

  /** Undefined for a scan that cannot be used. */
  at(stampNs: bigint): Stand | undefined {
    if (this.isEmpty) return standOf({});
    const index = this.#indexFrom(stampNs);
    const distance = (report: Report): bigint =>
      report.stampNs > stampNs ? report.stampNs - stampNs : stampNs - report.stampNs;
    const [nearest] = this.#reports
      .slice(Math.max(0, index - 1), index + 1)
      .sort((a, b) => Number(distance(a) - distance(b)));
    const isKnown = distance(nearest) <= STALE_NS || this.#reports.length === 1;
    return isKnown && (this.moving || this.#isStill(stampNs)) ? nearest.stand : undefined;
  }

  isSame(a: Stand, b: Stand): boolean {
    return gapBetween(a, b) <= (this.moving ? MOVING_STEP : 2 * STILL);
  }

  #isStill(stampNs: bigint): boolean {
    const [first, end] = [this.#indexFrom(stampNs - WINDOW_NS), this.#indexFrom(stampNs + WINDOW_NS)];
    const stands = end > first ? [first, (first + end) >> 1, end - 1].map((index) => this.#reports[index].stand) : [];
    return stands.every((stand) => gapBetween(stand, stands[0]) <= STILL);
  }

  #indexFrom(stampNs: bigint): number {
    let [low, high] = [0, this.#reports.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#reports[middle].stampNs < stampNs) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
