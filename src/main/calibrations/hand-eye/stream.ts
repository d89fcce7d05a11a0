import { interpolate, poseError, type Pose } from '../../../shared/pose';
import { median } from '../../numerics/statistics';

export interface TimedPose {
  timeS: number;
  pose: Pose;
  /** Its place in its file or topic, from 0. */
  row: number;
}

/** Poses further apart than this are separate stations, and what lies between them is unknown. */
const STATION = { angleRad: 0.15, distanceM: 0.1 };
const GAP_PERIODS = 5;

const areApart = (a: Pose, b: Pose): boolean => {
  const { distanceM, angleRad } = poseError(a, b);
  return distanceM > STATION.distanceM || angleRad > STATION.angleRad;
};

/** Poses in time order, each time once. */
export class PoseStream {
  readonly samples: readonly TimedPose[];
  readonly periodS: number;
  readonly startS: number;
  readonly endS: number;
  /** Whether the poses follow a motion closely enough to be interpolated. */
  readonly isContinuous: boolean;

  constructor(given: readonly TimedPose[]) {
    const sorted = given.toSorted((a, b) => a.timeS - b.timeS);
    const samples = (this.samples = sorted.filter(({ timeS }, k) => k === 0 || timeS > sorted[k - 1].timeS));
    this.periodS = median(samples.slice(1).map(({ timeS }, k) => timeS - samples[k].timeS));
    [this.startS, this.endS] = [samples[0].timeS, samples[samples.length - 1].timeS];
    const jumps = samples.filter(({ pose }, k) => k > 0 && areApart(pose, samples[k - 1].pose));
    this.isContinuous = samples.length >= 20 && jumps.length < 0.25 * samples.length;
  }

  /** The two samples round a time; at either end, the first or last two. */
  #around(timeS: number): [TimedPose, TimedPose] {
    let [low, high] = [0, this.samples.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.samples[middle].timeS <= timeS) low = middle;
      else high = middle;
    }
    return [this.samples[low], this.samples[high]];
  }

  covers(timeS: number): boolean {
    const [before, after] = this.#around(timeS);
    return timeS >= this.startS && timeS <= this.endS && after.timeS - before.timeS <= GAP_PERIODS * this.periodS;
  }

  nearest(timeS: number): TimedPose {
    const [before, after] = this.#around(timeS);
    return timeS - before.timeS <= after.timeS - timeS ? before : after;
  }

  at(timeS: number): Pose {
    const [before, after] = this.#around(timeS);
    return interpolate(
      before.pose,
      after.pose,
      Math.min(1, Math.max(0, (timeS - before.timeS) / (after.timeS - before.timeS))),
    );
  }
}
