import type { Family } from '../../../shared/arm-review';
import { translationOf } from '../../../shared/pose';
import { DEGREE, ZERO } from '../../../shared/vector';
import { huber, prior, type Block, type Group, type Problem } from '../../numerics/bundle/problem';
import { moves } from '../kinematic/urdf-model';
import { pixelsBlock, surfaceBlock, pointsBlock, turnBlock, type DepthLens, type Paths } from './blocks';
import type { ArmSample, Depth, View } from './data';
import { lensName, type ArmModel } from './model';

/** What good equipment gives. The real noise is measured as a multiple of these. */
export const STATED = { pixels: 0.2, points: 0.001, turn: 0.1 * DEGREE, joints: 0.0002 };
const HUBER_SIGMAS = 4;
const DEPTH_LENS = ['fx', 'fy', 'cx', 'cy', 'z_offset', 'z_scaling'];

/** Beyond these sigmas a parameter counts as not determined. Radians first, then any other unit. */
const LIMITS: Record<Family, [number, number]> = {
  target: [1, 1],
  sensor: [DEGREE, 0.01],
  offset: [0.5 * DEGREE, 0.005],
  link: [0.5 * DEGREE, 0.005],
  gearing: [0.01, 0.01],
  backlash: [0.5 * DEGREE, 0.005],
  lens: [0.02, 0.02],
  distortion: [0.05, 0.05],
  scale: [0.02, 0.02],
};
const LENS_LIMIT_PX = 10;

/** A mount that the URDF lacks has no nominal value to fall back on. */
export function isUnplaced(model: ArmModel, at: number): boolean {
  const { family, owner } = model.parameters[at];
  return family === 'target' || (family === 'sensor' && model.sensors.has(owner) && !model.sensors.get(owner)?.joint);
}

export function usefulSigma(model: ArmModel, at: number): number {
  const { family, unit } = model.parameters[at];
  return unit === 'px' ? LENS_LIMIT_PX : LIMITS[family][unit === 'rad' ? 0 : 1];
}

/** Beyond this sigma a parameter is held. Offsets and mounts are often out by so much that a rough value still helps. */
export const limitOf = (model: ArmModel, at: number): number =>
  isUnplaced(model, at)
    ? 1
    : usefulSigma(model, at) * (['offset', 'sensor'].includes(model.parameters[at].family) ? 2 : 1);

/** What a solve carries from one step to the next. */
export interface State {
  values: Float64Array;
  /** By source, as a multiple of the stated noise. */
  noise: ReadonlyMap<string, number>;
  /** By parameter, the sigma of a pull towards its initial value. */
  priors: ReadonlyMap<number, number>;
}

export interface SampleGroup extends Group {
  sample: ArmSample;
  /** Of each block's noise. */
  sources: string[];
}

export interface ArmProblem extends Problem {
  /** The first of `groups`. */
  sampled: SampleGroup[];
}

export function depthLens(model: ArmModel, view: View, depth?: Depth): DepthLens | undefined {
  return depth && { ...depth, places: DEPTH_LENS.map((key) => model.at(`${lensName(view)}.${key}`)) };
}

function blocksOf(model: ArmModel, view: View, paths: Paths, noise: State['noise']): [string, Block][] {
  const term = (kind: keyof typeof STATED, rows: number, make: (sigma: number) => Block): [string, Block] => {
    const source = `${view.sensor.name} ${kind}`;
    return [source, { ...make(STATED[kind] * (noise.get(source) ?? 1)), loss: huber(rows, HUBER_SIGMAS) }];
  };
  const seen = view.measurement;
  switch (seen.kind) {
    case 'pixels':
      return [term('pixels', 2, (sigma) => pixelsBlock(paths, seen, sigma, model.at(`${lensName(view)}.fx`)))];
    case 'points':
      return [term('points', 3, (sigma) => pointsBlock(paths, seen, sigma, depthLens(model, view, seen.depth)))];
    case 'surface':
      return [term('points', 1, (sigma) => surfaceBlock(paths, seen, sigma, depthLens(model, view, seen.depth)))];
    case 'pose':
      return [
        term('points', 3, (sigma) =>
          pointsBlock(paths, { points: [ZERO], measured: [translationOf(seen.pose)] }, sigma),
        ),
        term('turn', 3, (sigma) => turnBlock(paths, seen.pose, sigma)),
      ];
  }
}

/** A joint's error in a sample moves all of its points alike. With one point or pose it is part of that one's noise. */
const hasManyPoints = ({ views }: ArmSample): boolean =>
  views.length > 1 ||
  views.some(({ measurement: seen }) => seen.kind !== 'pose' && (seen.kind !== 'points' || seen.points.length > 1));

export function buildProblem(
  model: ArmModel,
  samples: readonly ArmSample[],
  free: readonly number[],
  state: State,
): ArmProblem {
  const isFree = new Set(free);
  const isLive = (at: number): boolean => isFree.has(at) || state.values[at] !== model.parameters[at].initial;
  let size = model.parameters.length;
  const sampled = samples.map((sample): SampleGroup => {
    const joints = hasManyPoints(sample)
      ? sample.views.flatMap((view) => model.chainOf(view).flat().filter(moves))
      : [];
    const errorAt = new Map([...new Set(joints)].map((joint) => [joint, size++]));
    const terms = sample.views.flatMap((view) =>
      blocksOf(model, view, model.paths(view, sample, { isLive, errorAt }), state.noise),
    );
    const locals = [...errorAt.values()];
    const sigmas = locals.map(() => STATED.joints * (state.noise.get('joints') ?? 1));
    if (locals.length)
      terms.push([
        'joints',
        {
          ...prior(
            locals,
            locals.map(() => 0),
            sigmas,
          ),
          loss: huber(1, HUBER_SIGMAS),
        },
      ]);
    return { sample, locals, sources: terms.map(([source]) => source), blocks: terms.map(([, block]) => block) };
  });
  const pulls = [...state.priors]
    .filter(([at]) => isFree.has(at))
    .map(([at, sigma]) => ({ locals: [], blocks: [prior([at], [model.parameters[at].initial], [sigma])] }));
  const values = new Float64Array(size);
  values.set(state.values);
  return { values, free, sampled, groups: [...sampled, ...pulls] };
}
