import { median, robustSigma, sum } from '../../numerics/statistics';

/** About one in this many of the other robots may be set aside as far out, so that two bad robots do not hide each other. */
const ONE_IN = 4;
const FAR_OUT = 8;
/** Two other robots prove next to nothing, but a robot this many times their scatter away is worth a look. */
const HIGHEST_BAR = 100;

export interface Sample {
  /** From any common origin. */
  value: number;
  sigma: number;
}

function scatterOf(all: readonly number[]): { centre: number; scatter: number } {
  const middle = median(all);
  const gapOf = (value: number): number => Math.abs(value - middle);
  const limit = FAR_OUT * robustSigma(all.map(gapOf));
  const surelyKept = all.length - Math.floor((all.length - 2) / ONE_IN);
  const values = all
    .toSorted((a, b) => gapOf(a) - gapOf(b))
    .filter((value, rank) => rank < surelyKept || gapOf(value) <= limit);
  const centre = sum(values) / values.length;
  return { centre, scatter: Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1)) };
}

/** Student's t, for a normal deviate `z`, by Wallace's approximation. */
const studentLimit = (z: number, freedom: number): number =>
  Math.sqrt(freedom * (Math.exp(((z * (8 * freedom + 3)) / (8 * freedom + 1)) ** 2 / freedom) - 1));

/** The normal deviate that `tests` sound values pass by chance in one fleet of twenty. */
const normalLimit = (tests: number): number => {
  const t = Math.sqrt(2 * Math.log(40 * tests));
  return t - (2.30753 + 0.27061 * t) / (1 + 0.99229 * t + 0.04481 * t * t);
};

/**
 * Judges each robot against the others alone. `axes[axis][robot]` are numbers that scatter alike, such as a mount's x,
 * y and z; taken together they give a small fleet a usable scatter. `tests` counts the whole fleet's numbers.
 */
export function scoreAxes(
  axes: readonly (readonly (Sample | undefined)[])[],
  tests: number,
  leastScatter: number,
): ({ score: number; standsOut: boolean } | undefined)[][] {
  const othersOf = (axis: readonly (Sample | undefined)[], robot: number): number[] =>
    axis.flatMap((sample, index) => (sample && index !== robot ? [sample.value] : []));
  return axes.map((axis) =>
    axis.map((sample, robot) => {
      const others = othersOf(axis, robot);
      if (!sample || others.length < 2) return undefined;
      const { centre, scatter } = scatterOf(others);
      const alike = axes.map((each) => othersOf(each, robot)).filter(({ length }) => length >= 2);
      const pooled = Math.sqrt(sum(alike.map((values) => scatterOf(values).scatter ** 2)) / alike.length);
      const spread = Math.max(scatter, pooled, sample.sigma, leastScatter) * Math.sqrt(1 + 1 / others.length);
      const freedom = sum(alike.map(({ length }) => length - 1));
      const score = Math.abs(sample.value - centre) / spread;
      return {
        score,
        standsOut: score > Math.min(studentLimit(normalLimit(tests), freedom), HIGHEST_BAR),
      };
    }),
  );
}
