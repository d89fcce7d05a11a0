import type { Pose } from '../../../shared/pose';
import type { HandEyeSettings } from '../../../shared/settings/hand-eye';
import { spreadOut } from '../../numerics/statistics';
import { offsetCandidates } from './offset';
import { PoseStream, type TimedPose } from './stream';

/** A camera pose, with the hand's at the same moment. */
export interface Moment {
  /** The camera pose's. */
  row: number;
  B: Pose;
  handAt: (offsetS: number) => Pose;
}

export interface Pairing {
  /** The poses follow a motion, so the offset can be solved for, and neighbours share their errors. */
  isContinuous: boolean;
  /** Where to start; the first is the likeliest. */
  offsetsS: number[];
  momentsAt(offsetS: number): Moment[];
}

const MOST_MOMENTS = 2000;

export const hasTimes = (poses: readonly TimedPose[]): boolean => poses.some(({ timeS }) => timeS !== poses[0].timeS);

function stations(pairs: readonly (readonly [TimedPose, TimedPose])[], offsetS: number): Pairing {
  const moments = spreadOut(pairs, MOST_MOMENTS).map(([hand, { row, pose }]) => ({
    row,
    B: pose,
    handAt: () => hand.pose,
  }));
  return { isContinuous: false, offsetsS: [offsetS], momentsAt: () => moments };
}

/** Stations pair row by row, or by their times where one file has more. A motion is interpolated. */
export function pairUp(
  handPoses: readonly TimedPose[],
  cameraPoses: readonly TimedPose[],
  { solveTimeOffset, timeOffsetS }: HandEyeSettings,
): Pairing {
  const byRow = (): Pairing =>
    stations(
      cameraPoses.map((pose, k) => [handPoses[k], pose] as const),
      timeOffsetS,
    );
  if (!hasTimes(handPoses) || !hasTimes(cameraPoses)) return byRow();
  const [hand, camera] = [new PoseStream(handPoses), new PoseStream(cameraPoses)];
  if (!hand.isContinuous) {
    const offsetS = timeOffsetS;
    const matched = hand.samples
      .map((sample) => [sample, camera.nearest(sample.timeS - offsetS)] as const)
      .filter(([own, seen]) => Math.abs(own.timeS - offsetS - seen.timeS) < 0.25 * hand.periodS);
    return handPoses.length === cameraPoses.length && matched.length < 0.8 * handPoses.length
      ? byRow()
      : stations(matched, offsetS);
  }
  return {
    isContinuous: true,
    offsetsS: [...(solveTimeOffset ? offsetCandidates(hand, camera) : []), timeOffsetS],
    momentsAt: (startS) =>
      spreadOut(
        camera.samples.filter(({ timeS }) => hand.covers(timeS + startS)),
        MOST_MOMENTS,
      ).map(({ row, pose, timeS }) => ({
        row,
        B: pose,
        handAt: (offsetS) => hand.at(timeS + offsetS),
      })),
  };
}
