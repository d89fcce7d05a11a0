// How often a sound fleet has a robot marked, and how far off a robot must be to be marked nine times in ten.
import { BUILT_TO, builtPoses, marksBent, standingOut } from '../support/fleets';

/** Not the seeds that the tests use. */
const SEEDS = Array.from({ length: 1000 }, (_, index) => 1000 + index);
const shareOf = (holds: (seed: number) => boolean) => SEEDS.filter(holds).length / SEEDS.length;

function leastMarked(robots: number) {
  let scatters = 1;
  while (shareOf((seed) => marksBent(robots, seed, scatters * BUILT_TO.degrees)) < 0.9) scatters++;
  return scatters;
}

export function run() {
  console.table(
    [3, 5, 10, 20].map((robots) => ({
      robots,
      'share of sound fleets with a mark': shareOf((seed) => standingOut(builtPoses(robots, seed)).length > 0),
      'marked nine times in ten, in scatters': leastMarked(robots),
    })),
  );
}
