// The final solve: every lidar's pose and every channel's range and elevation error, fitted at full resolution to plane
// patches that the lidars share.
import { applyStep, type Pose } from '../../../shared/pose';
import { scale, vectorAt, type Vec3 } from '../../../shared/vector';
import { Cholesky } from '../../numerics/cholesky';
import { median, sum } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import { areSingleSweeps, type Station } from '../scans/stations';
import { sectorOf, SECTORS } from './contacts';
import type { Freedom } from './observability';
import type { LidarState } from './part-sums';
import { PatchTerm } from './patch-term';
import { findPatches } from './patches';
import {
  addChannelPriors,
  addLink,
  guessInfluence,
  holdAtGuess,
  holdStill,
  poseUnknowns,
  type ChannelPriors,
  type Link,
  type System,
} from './priors';
import { skewSigma } from './skew';

export interface AdjustLidar {
  /** In the first lidar's frame. */
  pose: Pose;
  /** 1 gives the lidar a single range and elevation error. */
  channels: number;
  held?: { freedoms: readonly Freedom[]; guess: Pose };
}

export interface Adjustment {
  lidars: (LidarState & { sigma: number[] })[];
  sharedPatches: number;
  /** How far lidars typically disagree on a patch, beyond what noise explains. */
  modelErrorM: number;
  /** The points' distance from their planes. */
  rmsM: number;
}

const MAX_ITERATIONS = 6;
/** A step of less than this, in metres or over a lever of 3 m, is the last. */
const SETTLED_M = 0.0002;
/** What channel errors add to a pose, in metres and radians, where they cannot be estimated one by one. */
const UNSEEN_CHANNELS_SIGMA = [0.0007, 0.00014];
/** The median of a squared standard Gaussian. */
const MEDIAN_SQUARE = 0.455;

/**
 * Thousands of points on one patch are no better witnesses than the patch is flat. Finds the extra variance that
 * explains how the lidars disagree, weighs the patches by it, and distrusts those that disagree still.
 */
function weighPatches(terms: readonly PatchTerm[]): number {
  const all = terms.map((term) => term.disagreement());
  const excesses = all.flatMap(({ gapM, variance }) =>
    gapM === undefined ? [] : [gapM ** 2 / MEDIAN_SQUARE - variance],
  );
  const extra = Math.max(0, median(excesses) || 0);
  all.forEach(({ gapM = 0, variance }, index) => {
    const surprise = gapM ** 2 / (variance + extra);
    terms[index].trust = variance / (variance + extra) / (1 + (surprise / 9) ** 2);
  });
  return Math.sqrt(extra);
}

function addPatches(workspace: Workspace, { hessian, gradient }: System, terms: readonly PatchTerm[]): void {
  const rows = workspace.doubles(3 * gradient.length);
  const spans = workspace.integers(gradient.length);
  for (const term of terms) {
    term.addGradient(gradient);
    const filled = term.addHessian(hessian, rows);
    spans.set(filled);
    workspace.kernels.subtractRankThree(
      hessian.byteOffset,
      gradient.length,
      rows.byteOffset,
      spans.byteOffset,
      filled.length / 2,
    );
  }
}

/**
 * The larger of two estimates. The posterior knows the geometry, the channels' uncertainty and the patches' model
 * error. The sandwich asks how much each sector of the view pulls on the answer, and so finds errors that span patches.
 */
function sigmasOf(
  factor: Cholesky,
  lidars: readonly LidarState[],
  terms: readonly PatchTerm[],
  size: number,
): number[][] {
  const pulls = new Map<number, Float64Array>();
  for (const term of terms) {
    const sector = term.patch.station * SECTORS + sectorOf(...term.patch.plane.centre);
    const pull = pulls.get(sector) ?? new Float64Array(size);
    pulls.set(sector, pull);
    term.addGradient(pull);
  }
  const blind = lidars.some(({ corrections }) => corrections.length === 2);
  return lidars.map((lidar) =>
    poseUnknowns(lidar).map((unknown, axis) => {
      const column = factor.inverseColumn(unknown);
      const influences = [...pulls.values()].map((pull) =>
        pull.reduce((total, value, index) => total + value * column[index], 0),
      );
      const variance = Math.max(column[unknown], sum(influences.map((influence) => influence ** 2)));
      return Math.sqrt(variance + (blind ? UNSEEN_CHANNELS_SIGMA[axis < 3 ? 0 : 1] ** 2 : 0));
    }),
  );
}

function takeStep(lidars: readonly LidarState[], descent: Float64Array): void {
  for (const lidar of lidars) {
    const { firstUnknown, corrections } = lidar;
    const [translation, rotation] = [0, 3].map((offset) => scale(vectorAt(descent, firstUnknown + offset), -1));
    if (firstUnknown > 0) lidar.pose = applyStep(lidar.pose, { translation, rotation });
    corrections.forEach((value, index) => (corrections[index] = value - descent[firstUnknown + 6 + index]));
  }
}

function rmsOf(terms: readonly PatchTerm[]): number {
  const parts = terms.flatMap((term) => term.parts);
  return Math.sqrt(sum(parts.map((part) => part.squares)) / Math.max(1, sum(parts.map((part) => part.basis[0]))));
}

/** Undefined when the equations turn out singular. `up` is in the first lidar's frame. */
export function adjustRig(
  workspace: Workspace,
  stations: readonly Station[],
  start: readonly AdjustLidar[],
  links: readonly Link[],
  priors: ChannelPriors,
  up: Vec3,
): Adjustment | undefined {
  let size = 0;
  const lidars = start.map(({ pose, channels }): LidarState => {
    const firstUnknown = size;
    size += 6 + 2 * channels;
    return { pose, firstUnknown, corrections: workspace.doubles(2 * channels).fill(0) };
  });
  const poses = start.map(({ pose }) => pose);
  const terms = stations
    .flatMap(({ clouds }, index) => findPatches(workspace, clouds, poses, index))
    .map((patch) => new PatchTerm(workspace, patch, lidars));
  const system = { hessian: workspace.doubles(size * size), gradient: new Float64Array(size) };
  for (let iteration = 1, lastRmsM = Infinity; ; iteration++) {
    for (const term of terms) term.gather();
    const modelErrorM = weighPatches(terms);
    system.hessian.fill(0);
    system.gradient.fill(0);
    addPatches(workspace, system, terms);
    holdStill(system, lidars[0]);
    for (const link of links) addLink(system, lidars, link);
    start.forEach(({ held }, index) => {
      addChannelPriors(system, lidars[index], priors);
      for (const freedom of held?.freedoms ?? []) if (held) holdAtGuess(system, lidars[index], freedom, held.guess);
    });
    const factor = Cholesky.of(workspace, system.hessian);
    if (!factor) return undefined;
    const descent = factor.solve(system.gradient);
    takeStep(lidars, descent);
    const settled = lidars.every((lidar) =>
      poseUnknowns(lidar).every((unknown, axis) => Math.abs(descent[unknown]) * (axis < 3 ? 1 : 3) < SETTLED_M),
    );
    // The weights follow the channels' corrections, and are still changing while the residual falls.
    const rmsM = rmsOf(terms);
    const falling = rmsM < 0.9 * lastRmsM;
    lastRmsM = rmsM;
    if ((falling || !settled) && iteration < MAX_ITERATIONS) continue;
    const borrowed = start.flatMap(
      ({ held }, index) => held?.freedoms.map((freedom) => guessInfluence(factor, size, lidars[index], freedom)) ?? [],
    );
    const sigmas = sigmasOf(factor, lidars, terms, size).map((sigma, index) => {
      const skew = index > 0 && areSingleSweeps(stations) ? skewSigma(lidars[index], terms, up) : [];
      return poseUnknowns(lidars[index]).map((unknown, axis) =>
        Math.hypot(sigma[axis], skew[axis] ?? 0, ...borrowed.map((shift) => shift[unknown])),
      );
    });
    const sharedPatches = terms.filter(({ parts }) => parts.length > 1).length;
    return {
      lidars: lidars.map((lidar, index) => ({ ...lidar, sigma: sigmas[index] })),
      sharedPatches,
      modelErrorM,
      rmsM,
    };
  }
}
