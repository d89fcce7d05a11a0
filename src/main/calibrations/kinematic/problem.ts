import { adjust } from '../../numerics/bundle/adjust';
import { sixFrom } from '../../numerics/bundle/path';
import { huber, prior, residualsOf, type Block, type Group, type Problem } from '../../numerics/bundle/problem';
import { sum } from '../../numerics/statistics';
import { BOARD_POSE_SIZE, type Chain } from './model';
import { ViewBlock, type Weighting } from './view-block';
import type { Shot, View } from './views';

/** In sigmas. Gaussian noise passes it in about one corner of a hundred. */
const ROBUST_FROM = 3.2;

/** Each source of noise as a multiple of what the configuration states. A missing one is 1. */
export type Noise = ReadonlyMap<string, number>;

export interface Recipe {
  weighting: Weighting;
  /** Left out: all of a shot's views. */
  sensors?: readonly string[];
  robust?: boolean;
  noise?: Noise;
}

/** A block, the source of noise that it measures, and how many independent numbers it holds. */
export interface Measure {
  block: Block;
  source: string;
  freedom: number;
}

export interface ShotGroup extends Group {
  shot: Shot;
  measures: Measure[];
}

export interface KinematicProblem extends Problem {
  groups: ShotGroup[];
}

export const sourceOf = ({ sensor }: View): string => (sensor.kind === 'chain' ? `${sensor.id} grip` : sensor.id);

/** One error per joint and sample, common to every corner and every sensor that the joint carries. */
function jointErrors(shot: Shot, views: readonly View[], chain: Chain, noise?: Noise): Measure {
  const links = views.flatMap(({ sensor }) => (sensor.chain === chain ? sensor.links : []));
  const used = new Set(
    links.flatMap((link) => (link.kind === 'joint' && chain.jointSigma[link.index] ? link.index : [])),
  );
  const source = `${chain.id} joints`;
  const sigmas = Array.from(used, (joint) => chain.jointSigma[joint] * (noise?.get(source) ?? 1));
  const places = Array.from(used, (joint) => shot.at + chain.errorsAt + joint);
  return { block: prior(places, new Float64Array(used.size), sigmas), source, freedom: used.size };
}

function groupOf(shot: Shot, { weighting, sensors, robust, noise }: Recipe): ShotGroup[] {
  const views = shot.views.filter(({ sensor }) => sensors?.includes(sensor.id) ?? true);
  const measures = views.map((view): Measure => {
    const block = new ViewBlock(shot, view, weighting, noise?.get(sourceOf(view)));
    if (robust) block.loss = huber(view.sensor.kind === 'chain' ? block.rows : block.size, ROBUST_FROM);
    return { block, source: sourceOf(view), freedom: view.sensor.kind === 'chain' ? BOARD_POSE_SIZE : block.rows };
  });
  const chains = new Set(weighting === 'shared' ? views.flatMap(({ sensor }) => sensor.chain ?? []) : []);
  const errors = Array.from(chains, (chain) => jointErrors(shot, views, chain, noise));
  if (robust) for (const { block } of errors) block.loss = huber(1, ROBUST_FROM);
  measures.push(...errors);
  const locals = [...sixFrom(shot.at), ...errors.flatMap(({ block }) => block.parameters)];
  return views.length ? [{ shot, measures, locals, blocks: measures.map(({ block }) => block) }] : [];
}

export function problemOf(
  values: Float64Array,
  free: readonly number[],
  shots: readonly Shot[],
  recipe: Recipe,
): KinematicProblem {
  return { values, free, groups: shots.flatMap((shot) => groupOf(shot, recipe)) };
}

/** Takes the joint readings as they were read. */
export function clearJointErrors(values: Float64Array, shots: readonly Shot[]): void {
  for (const { at, views } of shots) {
    for (const {
      sensor: { chain },
    } of views) {
      if (chain) values.fill(0, at + chain.errorsAt, at + chain.errorsAt + chain.jointSigma.length);
    }
  }
}

/** A copy in which the system is frozen and only the boards have been fitted, by the PR2 estimator's weights. */
export function withBoardsFitted(
  values: Float64Array,
  shots: readonly Shot[],
  recipe: Recipe = { weighting: 'corner' },
): Float64Array {
  const fitted = values.slice();
  clearJointErrors(fitted, shots);
  for (const group of problemOf(fitted, [], shots, recipe).groups) adjustAlone(fitted, group);
  return fitted;
}

/** Fits one sample's own unknowns, and returns its cost. */
export function adjustAlone(values: Float64Array, group: Group): number {
  return adjust({ values, free: [], groups: [group] }, { tolerance: 1e-6, maxIterations: 30 }).cost;
}

export const squaredLength = (residuals: Float64Array): number => sum(residuals.map((value) => value * value));

/** Unweighted: pixels for a camera, metres for the rest. */
export const rawResiduals = (values: Float64Array, shot: Shot, view: View): Float64Array =>
  residualsOf(new ViewBlock(shot, view, 'raw'), values);

/** Gathers each sensor's RMS distance per corner. */
export class RmsTally {
  readonly #sums = new Map<string, { squares: number; corners: number }>();

  add(values: Float64Array, shots: readonly Shot[], sensors?: readonly string[]): this {
    for (const shot of shots) {
      for (const view of shot.views.filter(({ sensor }) => sensors?.includes(sensor.id) ?? true)) {
        const total = this.#sums.get(view.sensor.id) ?? { squares: 0, corners: 0 };
        total.squares += squaredLength(rawResiduals(values, shot, view));
        total.corners += shot.grid.length;
        this.#sums.set(view.sensor.id, total);
      }
    }
    return this;
  }

  get rms(): Record<string, number> {
    return Object.fromEntries(
      Array.from(this.#sums, ([id, { squares, corners }]) => [id, Math.sqrt(squares / corners)]),
    );
  }
}
