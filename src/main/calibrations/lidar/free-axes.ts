// Tells the user about motions that the scene cannot measure.
import { IDENTITY, rotate, transformPoint, translationOf, type Pose } from '../../../shared/pose';
import { AXES, type Finding, type Sigma } from '../../../shared/result';
import type { FreeAxis } from '../../../shared/review';
import { add, type Vec3 } from '../../../shared/vector';
import type { AlignData } from './data';
import { directionOf, isTurn, leverOf, type Freedom } from './observability';

/** An axis with a smaller part than this in a free motion still counts as measured. */
const NEGLIGIBLE_PART = 0.03;
const ROBOT_AXES = ['forward and back', 'left and right', 'up and down'];

/** Null wherever a freedom reaches. */
export function sigmaWithFreedoms(values: readonly number[], freedoms: readonly Freedom[]): Sigma {
  const parts = freedoms.map(({ translation, rotation }) => [...translation, ...rotation]);
  const entries = AXES.map((axis, index) => [
    axis,
    parts.some((part) => Math.abs(part[index]) > NEGLIGIBLE_PART) ? null : values[index],
  ]);
  return Object.fromEntries(entries) as Sigma;
}

function nameOf(freedom: Freedom, { base, lidars }: AlignData): string {
  const direction = rotate(base?.T_base_target ?? IDENTITY, directionOf(freedom));
  const main = direction.map(Math.abs).indexOf(Math.max(...direction.map(Math.abs)));
  const aligned = Math.abs(direction[main]) > 0.94;
  if (aligned && base) return isTurn(freedom) ? `turn in ${AXES[3 + main]}` : `slide ${ROBOT_AXES[main]}`;
  const frame = base?.frame ?? lidars[0].frame;
  const numbers = direction.map((part) => (part * Math.sign(direction[main])).toFixed(2).replace('-0.00', '0.00'));
  return `${isTurn(freedom) ? 'turn about' : 'slide along'} ${aligned ? AXES[main] : `(${numbers.join(', ')})`} of ${frame}`;
}

function sceneOf(freedoms: readonly Freedom[]): [looksLike: string, advice: string] {
  const turns = freedoms.filter(isTurn).length;
  if (freedoms.length === 3 && turns === 1) {
    return ['one flat surface, such as a bare floor', 'Put the robot 1 to 3 m from the corner of a room, facing it.'];
  }
  if (turns === 0) {
    return [
      'surfaces that all run one way, as in a corridor or along one wall',
      'Put the robot where both lidars see a surface across that direction: an end wall, a doorway or a large box. Or turn it a quarter turn and add a second capture.',
    ];
  }
  return [
    'surfaces that look the same after a turn',
    'Put a large box where both lidars see it, or move the robot towards a corner.',
  ];
}

export function freeAxesFinding(
  frame: string,
  freedoms: readonly Freedom[],
  data: AlignData,
  hasGuess: boolean,
): Finding {
  const [looksLike, advice] = sceneOf(freedoms);
  const names = freedoms.map((freedom) => nameOf(freedom, data)).join('; ');
  const kept = hasGuess
    ? 'That is kept at the guess'
    : 'With no guess, the lidars are put level with each other in that direction';
  return {
    code: 'unobservable-axis',
    severity: 'warning',
    message: `The lidars share only ${looksLike}, so ${frame} could move unnoticed: ${names}. ${kept}, and has no sigma.`,
    advice,
  };
}

export function drawFreedom(freedom: Freedom, pose: Pose, data: AlignData): FreeAxis {
  const T_view_target = data.base?.T_base_target ?? IDENTITY;
  const origin: Vec3 = add(translationOf(pose), leverOf(freedom));
  return {
    kind: isTurn(freedom) ? 'rotation' : 'translation',
    origin: transformPoint(T_view_target, origin),
    direction: rotate(T_view_target, directionOf(freedom)),
    label: nameOf(freedom, data),
  };
}
