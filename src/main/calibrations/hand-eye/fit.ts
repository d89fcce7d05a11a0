import { dot, vectorAt, type Vec3 } from '../../../shared/vector';
import { adjust } from '../../numerics/bundle/adjust';
import { cauchy, residualsOf, type Block, type Group, type Problem } from '../../numerics/bundle/problem';
import { analyse } from '../../numerics/bundle/uncertainty';
import { median, sum } from '../../numerics/statistics';
import type { Mounts } from './closed-form';
import { AT, mountsAt, pairBlock, valuesOf, type Weighting } from './pair-block';
import type { Moment, Pairing } from './pairing';

export interface Start extends Mounts {
  offsetS: number;
}

export interface FitOptions {
  /** Whether to solve for these too. */
  offset: boolean;
  stretch?: boolean;
  pivot?: Weighting['pivot'];
  rounds?: number;
  /** X's translation along this direction of the hand stays zero. */
  heldAxis?: Vec3;
}

export interface Misfit {
  row: number;
  distanceM: number;
  angleRad: number;
  rejected: boolean;
}

export interface Fit extends Start {
  stretch: number;
  weighting: Weighting;
  misfits: Misfit[];
  /** By `AT`; null where the data does not determine it. */
  sigmas: (number | null)[];
}

/** The median length of a three-dimensional Gaussian, in sigmas of one axis. */
const MEDIAN_LENGTH = 1.538;
/** A pair is rejected beyond this many medians. */
const REJECTION = 5;
const LEAST_SIGMA = { m: 1e-6, rad: 1e-6 };
/** A stream is cut into so many stretches, whose disagreement gives the sigma. */
const STRETCHES = 12;
const LIMITS = { m: 0.3, rad: 0.2, offsetS: 0.1 };

/** Measures the noise, and which pairs lie far beyond it. */
function weigh(
  moments: readonly Moment[],
  start: Mounts,
  values: Float64Array,
  pivot: Weighting['pivot'],
): Pick<Fit, 'weighting' | 'misfits'> & { residuals: Float64Array[] } {
  const residuals = moments.map((moment) =>
    residualsOf(pairBlock(moment, start, { sigmaM: 1, sigmaRad: 1, pivot }), values),
  );
  const [distances, angles] = [0, 3].map((at) => residuals.map((each) => Math.hypot(...vectorAt(each, at))));
  // The mounts have used up two pairs' worth of the residuals.
  const gain = Math.sqrt(moments.length / Math.max(1, moments.length - 2)) / MEDIAN_LENGTH;
  const [sigmaM, sigmaRad] = [
    Math.max(LEAST_SIGMA.m, gain * median(distances)),
    Math.max(LEAST_SIGMA.rad, gain * median(angles)),
  ];
  const misfits = moments.map(({ row }, k) => ({
    row,
    distanceM: distances[k],
    angleRad: angles[k],
    rejected: Math.max(distances[k] / sigmaM, angles[k] / sigmaRad) > REJECTION * MEDIAN_LENGTH,
  }));
  return { weighting: { sigmaM, sigmaRad, pivot }, misfits, residuals };
}

function holdAlong(axis: Vec3, sigmaM: number): Group {
  const block: Block = {
    rows: 1,
    parameters: [AT.X, AT.X + 1, AT.X + 2],
    evaluate(values, residuals, jacobian) {
      residuals[0] = dot(axis, vectorAt(values, AT.X)) / sigmaM;
      jacobian?.forEach((column, k) => column?.fill(axis[k] / sigmaM));
    },
  };
  return { locals: [], blocks: [block] };
}

/** How many times larger the variance is than if neighbouring residuals were independent. */
function sharedErrorFactor(residuals: readonly Float64Array[]): number {
  const factors = [0, 3].map((at) => {
    const vectors = residuals.map((each) => vectorAt(each, at));
    const likeness =
      sum(vectors.slice(1).map((each, k) => dot(each, vectors[k]))) / sum(vectors.map((each) => dot(each, each)));
    return (1 + likeness) / (1 - likeness) || 1;
  });
  return Math.max(1, Math.min(Math.max(...factors), residuals.length / STRETCHES));
}

/** Weighs, rejects and adjusts in turn. */
export function fitMounts(
  pairing: Pairing,
  first: Start,
  { offset, stretch, heldAxis, pivot = 'X', rounds = 3 }: FitOptions,
): Fit {
  const moments = pairing.momentsAt(first.offsetS);
  const free = [...Array(AT.offset).keys(), ...(offset ? [AT.offset] : []), ...(stretch ? [AT.stretch] : [])];
  const values = valuesOf(first, first.offsetS);
  let start: Mounts = first;
  for (let round = 0; ; round++) {
    const { weighting, misfits, residuals } = weigh(moments, start, values, pivot);
    const isKept = (_: unknown, k: number): boolean => round === 0 || !misfits[k].rejected;
    const inflation = pairing.isContinuous ? Math.sqrt(sharedErrorFactor(residuals.filter(isKept))) : 1;
    const inflated = { ...weighting, sigmaM: inflation * weighting.sigmaM, sigmaRad: inflation * weighting.sigmaRad };
    const blocks = moments
      .filter(isKept)
      .map((moment) => ({ ...pairBlock(moment, start, inflated), loss: cauchy(3, 4 / inflation) }));
    const size = pairing.isContinuous ? Math.ceil(blocks.length / STRETCHES) : 1;
    const groups = Array.from({ length: Math.ceil(blocks.length / size) }, (_, k) => ({
      locals: [],
      blocks: blocks.slice(k * size, (k + 1) * size),
    }));
    const problem: Problem = {
      values,
      free,
      groups: heldAxis ? [...groups, holdAlong(heldAxis, weighting.sigmaM / 100)] : groups,
    };
    if (round === rounds) {
      const limitOf = (at: number): number => (at >= AT.offset ? LIMITS.offsetS : at % 6 < 3 ? LIMITS.m : LIMITS.rad);
      const { sigma } = analyse(problem, { limitOf, solved: true });
      const sigmas = Array.from(values, (_, at) => sigma.get(at) ?? null);
      return {
        X: start.X,
        Z: start.Z,
        offsetS: values[AT.offset],
        stretch: values[AT.stretch],
        weighting,
        misfits,
        sigmas,
      };
    }
    adjust(problem, { maxIterations: 20, tolerance: 1e-5 });
    start = mountsAt(values, start);
    values.set(valuesOf(start, values[AT.offset]).subarray(0, AT.stretch));
  }
}
