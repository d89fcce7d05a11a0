// How well the tool's pose is known: the end of the longer side of the chain, seen from where the two sides meet.
import { translationOf } from '../../../shared/pose';
import { add, cross, dot } from '../../../shared/vector';
import { parametersOf, trace, type Twist } from '../../numerics/bundle/path';
import { Symmetric } from '../../numerics/bundle/symmetric';
import { bestBy } from '../../numerics/statistics';
import { moves } from '../kinematic/urdf-model';
import type { Stance, View } from './data';
import { changedIn } from './residuals';
import type { ArmModel } from './model';

export interface ToolSigma {
  sigmaM: number;
  sigmaRad: number;
}

/** The mean `JᵀJ` of the tool's position and of its orientation, over the free parameters. */
export interface Levers {
  position: Symmetric;
  turn: Symmetric;
}

const movingCount = (model: ArmModel, view: View): number[] =>
  model.chainOf(view).map((joints) => joints.filter(moves).length);

/** The view with the most joints between its sensor and its target. */
export const longestView = (model: ArmModel, views: readonly View[]): View | undefined =>
  bestBy(views, (view) => movingCount(model, view).reduce((a, b) => a + b));

export function leversOf(
  model: ArmModel,
  view: View,
  stances: readonly Stance[],
  free: readonly number[],
  values: Float64Array,
): Levers {
  const [toSensor, toTarget] = movingCount(model, view);
  const { isLive } = changedIn(model, values);
  const levers = { position: new Symmetric(free.length), turn: new Symmetric(free.length) };
  for (const stance of stances) {
    const path = model.paths(view, stance, { isLive: (at) => free.includes(at) || isLive(at) })[
      toTarget > toSensor ? 1 : 0
    ];
    const twists: Twist[] = [];
    const tip = translationOf(trace(path, values, twists));
    const columns = parametersOf(path)
      .map((at, n) => ({ slot: free.indexOf(at), v: add(twists[n].v, cross(twists[n].w, tip)), w: twists[n].w }))
      .filter(({ slot }) => slot >= 0);
    for (const a of columns) {
      for (const b of columns.filter(({ slot }) => slot >= a.slot)) {
        levers.position.add(a.slot, b.slot, dot(a.v, b.v) / stances.length);
        levers.turn.add(a.slot, b.slot, dot(a.w, b.w) / stances.length);
      }
    }
  }
  return levers;
}

/** RMS over the stances. `covariance` is by place in the free parameters. */
export function toolSigma({ position, turn }: Levers, covariance: (a: number, b: number) => number): ToolSigma {
  let [squaredM, squaredRad] = [0, 0];
  for (let a = 0; a < position.size; a++) {
    for (let b = a; b < position.size; b++) {
      const both = (a === b ? 1 : 2) * covariance(a, b);
      squaredM += both * position.at(a, b);
      squaredRad += both * turn.at(a, b);
    }
  }
  return { sigmaM: Math.sqrt(Math.max(0, squaredM)), sigmaRad: Math.sqrt(Math.max(0, squaredRad)) };
}
