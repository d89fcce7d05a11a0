// Two rigidly joined frames turn by the same angle between any two moments, however they are mounted.
import { poseError, quaternionOf } from '../../../shared/pose';
import { spreadOut } from '../../numerics/statistics';
import type { PoseStream } from './stream';

const MOST = { turns: 240, steps: 20_000, candidates: 4 };
const FINEST_STEP_S = 0.01;
/** Of the shorter stream. */
const LEAST_OVERLAP = 0.4;
/** Each turn's disagreement counts up to this, so that wild poses do not decide. */
const CAP_RAD = 0.1;

/** The camera's turns over short and long spans. */
function turnsOf({ samples, periodS }: PoseStream): { fromS: number; toS: number; angleRad: number }[] {
  return spreadOut([...samples.keys()], MOST.turns).flatMap((at, k) => {
    const [from, to] = [samples[at], samples[at + Math.ceil([0.4, 1, 2.5][k % 3] / periodS)]];
    return to ? { fromS: from.timeS, toS: to.timeS, angleRad: poseError(from.pose, to.pose).angleRad } : [];
  });
}

/** The likeliest times to add to the camera's stamps, best first. The clocks need have nothing in common. */
export function offsetCandidates(hand: PoseStream, camera: PoseStream): number[] {
  const overlapS = LEAST_OVERLAP * Math.min(hand.endS - hand.startS, camera.endS - camera.startS);
  const [firstS, lastS] = [hand.startS - camera.endS + overlapS, hand.endS - camera.startS - overlapS];
  const stepS = Math.max(FINEST_STEP_S, (lastS - firstS) / MOST.steps);
  const count = Math.min(5 * MOST.steps, Math.floor((hand.endS - hand.startS) / stepS) + 1);
  const turned = Array.from({ length: count }, (_, k) => quaternionOf(hand.at(hand.startS + k * stepS)));
  const slotOf = (timeS: number): number => Math.round((timeS + firstS - hand.startS) / stepS);
  const turns = turnsOf(camera).map(({ fromS, toS, angleRad }) => ({ from: slotOf(fromS), to: slotOf(toS), angleRad }));

  const costs = Float64Array.from({ length: Math.floor((lastS - firstS) / stepS) + 1 }, (_, step) => {
    // A few imagined disagreements keep a short overlap at rest from winning.
    let [total, used] = [5 * CAP_RAD, 5];
    for (const { from, to, angleRad } of turns) {
      if (from + step < 0 || to + step >= count) continue;
      const a = turned[from + step];
      const b = turned[to + step];
      const angle = 2 * Math.acos(Math.min(1, Math.abs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3])));
      total += Math.min(CAP_RAD, Math.abs(angle - angleRad));
      used++;
    }
    return total / used;
  });
  const best: number[] = [];
  for (const step of [...costs.keys()].sort((a, b) => costs[a] - costs[b])) {
    if (best.length === MOST.candidates || costs[step] > 2 * costs[best[0]]) break;
    if (best.every((other) => Math.abs(other - step) * stepS > 0.5)) best.push(step);
  }
  return best.map((step) => firstS + step * stepS);
}
