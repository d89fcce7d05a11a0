// From a lattice found in a small image to corners in the full one.
import type { GreyImage } from '../../../shared/image';
import type { Detection, Pixel } from '../../../shared/target';
import { Symmetric } from '../../numerics/bundle/symmetric';
import { median, quantile, spreadOut } from '../../numerics/statistics';
import { refineCrossing, widestWindowPx, type Crossing } from '../crossing';
import { sample } from '../image';
import { distance, enlarged, lengthOf, minus, plus, times, wedge } from '../pixels';
import { MOST_HIDDEN, nodesOf, sizeOf, type Lattice } from './lattice';

/** In squares. Many boards have their outer squares cut short. */
const REACH = 0.4;
/** A corner is out of line beyond this many squares, and this many times the board's usual miss. */
const STRAY = { squares: 0.06, ratio: 5 };
/** One that is found again in the same place may be this far out: a fisheye bends lines more than a quadratic. */
const CONFIRMED_SQUARES = 0.2;

type Corners = (Pixel | undefined)[][];

/** How wide the edges are: their height over their steepest slope. */
function edgeWidthPx(image: GreyImage, crossings: readonly Crossing[], stepPx: number): number {
  const widths = spreadOut(crossings, 24).map(({ at, across, down }, k) => {
    const [along, over] = k % 2 ? [across, down] : [down, across];
    const steps = Math.ceil((0.35 * lengthOf(over)) / stepPx);
    const greys = Array.from({ length: 2 * steps + 1 }, (_, n) => {
      const on = plus(at, over, ((n - steps) * stepPx) / lengthOf(over));
      return [-0.4, -0.3, 0.3, 0.4].reduce(
        (total, share) => total + Math.sign(share) * sample(image, ...plus(on, along, share)),
        0,
      );
    });
    return (
      (stepPx * Math.abs(greys[2 * steps] - greys[0])) /
      Math.max(1, ...greys.slice(1).map((grey, n) => Math.abs(grey - greys[n])))
    );
  });
  return quantile(widths, 0.75);
}

/** Where the other corners nearby put this one, by a quadratic in column and row. */
function expected(corners: Corners, column: number, row: number): Crossing | undefined {
  const firstOf = (own: number, count: number): number => Math.max(0, Math.min(own - 2, count - 5));
  const [left, top] = [firstOf(column, corners[0].length), firstOf(row, corners.length)];
  const [u, v] = [0, 1].map((axis) => {
    const normal = new Symmetric(6);
    corners.slice(top, top + 5).forEach((line, down) =>
      line.slice(left, left + 5).forEach((corner, across) => {
        const [x, y] = [left + across - column, top + down - row];
        if (!corner || (x === 0 && y === 0)) return;
        const terms = [1, x, y, x * x, x * y, y * y, corner[axis]];
        for (let i = 0; i < 6; i++)
          for (let j = i; j < 7; j++) normal.add(i, j, (terms[i] * terms[j]) / (x * x + y * y) ** 2);
      }),
    );
    return normal.eliminate(6, () => 1e-9).substitute(6, new Float64Array(6));
  });
  const crossing: Crossing = { at: [u[0], v[0]], across: [u[1], v[1]], down: [u[2], v[2]] };
  return wedge(crossing.across, crossing.down) > 0 ? crossing : undefined;
}

function squaresOff(corners: Corners, column: number, row: number): number {
  const [corner, guess] = [corners[row][column], expected(corners, column, row)];
  if (!corner || !guess) return 0;
  const miss = minus(corner, guess.at);
  return Math.hypot(wedge(miss, guess.across), wedge(miss, guess.down)) / wedge(guess.across, guess.down);
}

/** Undefined if too many corners are hidden, or lie out of line even when sought again from their neighbours. */
export function cornersOf(image: GreyImage, lattice: Lattice, factor: number): Detection | undefined {
  const enlarge = ({ at, across, down }: Crossing): Crossing => ({
    at: enlarged(at, factor),
    across: times(across, factor),
    down: times(down, factor),
  });
  const widthPx = edgeWidthPx(image, nodesOf(lattice).map(enlarge), factor);
  const refine = (crossing?: Crossing): Pixel | undefined =>
    crossing && refineCrossing(image, crossing, REACH, Math.max(widestWindowPx(image), 3.5 * widthPx), widthPx / 4);
  const corners = lattice.map((line) => line.map((node) => refine(node && enlarge(node))));
  const places = corners.flatMap((line, row) => line.map((_, column) => [column, row] as const));

  const [retried, confirmed] = [new Set<number>(), new Set<number>()];
  for (let round = 0; round < places.length / 2; round++) {
    const misses = places.map((place) => squaresOff(corners, ...place));
    const usual = median(misses);
    for (const id of confirmed) misses[id] = 0;
    const worst = misses.indexOf(Math.max(...misses));
    if (misses[worst] <= Math.max(STRAY.squares, STRAY.ratio * usual)) {
      const ids = [...places.keys()].filter((id) => corners[places[id][1]][places[id][0]]);
      return ids.length >= (1 - MOST_HIDDEN) * sizeOf(lattice)
        ? { ids, pixels: corners.flat().filter((corner) => corner !== undefined) }
        : undefined;
    }
    const [column, row] = places[worst];
    const [old, again] = [
      corners[row][column],
      retried.has(worst) ? undefined : refine(expected(corners, column, row)),
    ];
    const isSame = old && again && distance(old, again) < 0.5;
    if (isSame && misses[worst] < CONFIRMED_SQUARES) confirmed.add(worst);
    else corners[row][column] = isSame ? undefined : again;
    retried.add(worst);
  }
  return undefined;
}
