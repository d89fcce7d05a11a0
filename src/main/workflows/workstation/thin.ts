import type { Cloud } from '../../../shared/cloud';

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

function isReturn({ xyz }: Cloud, index: number): boolean {
  const size = Math.abs(xyz[3 * index]) + Math.abs(xyz[3 * index + 1]) + Math.abs(xyz[3 * index + 2]);
  return size > 0 && size < Infinity;
}

/** At most `budget` of a cloud's real returns, spread evenly. A fixed stride would keep only some of the channels. */
export function thinCloud(cloud: Cloud, budget: number): Float32Array {
  const returns: number[] = [];
  for (let index = 0; index < cloud.count; index++) if (isReturn(cloud, index)) returns.push(index);
  const count = Math.min(returns.length, Math.floor(budget));
  const kept = new Float32Array(3 * count);
  const startOf = (run: number): number => Math.floor((run * returns.length) / count);
  for (let run = 0; run < count; run++) {
    const within = Math.floor(((run * GOLDEN_RATIO) % 1) * (startOf(run + 1) - startOf(run)));
    const index = returns[startOf(run) + within];
    for (let axis = 0; axis < 3; axis++) kept[3 * run + axis] = cloud.xyz[3 * index + axis] + cloud.origin[axis];
  }
  return kept;
}
