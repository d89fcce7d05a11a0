import type { ArmReview, ArmSampleReview } from '../../../shared/arm-review';
import { IDENTITY, translationOf } from '../../../shared/pose';
import { linkPoses, type JointValues } from '../../../shared/robot/kinematics';
import type { Robot } from '../../../shared/robot/model';
import { add, scale, subtract } from '../../../shared/vector';
import type { SceneFigure, ScenePin } from '../../scene/content';

const SMALL_PART = /finger|thumb|index|middle|ring|little|knuckle|jaw|wheel|caster|suspension|flex_\d|abd/i;
const CROSS_M = 0.005;
const PIECES = 100;

/** The links worth pointing at: the root, what each larger joint moves, tools and cameras. */
export function pinsOf(robot: Robot, joints: JointValues, chosen: readonly string[]): ScenePin[] {
  const isLandmark = (link: string): boolean => {
    const joint = robot.joints.find(({ child }) => child === link);
    return (
      !joint ||
      /tool|tcp|(rgb|colou?r|camera)_optical/i.test(link) ||
      (joint.type !== 'fixed' && !SMALL_PART.test(link))
    );
  };
  return [...linkPoses(robot, joints)]
    .filter(([name]) => chosen.includes(name) || isLandmark(name))
    .map(([name, pose]) => ({ name, xyz: translationOf(pose), chosen: chosen.includes(name) }))
    .sort((a, b) => b.xyz[2] - a.xyz[2]);
}

/** In pieces, so that the view, which fits the bulk of the points, does not take the target for all there is. */
export function chainFigure(robot: Robot, joints: JointValues, chain: readonly string[]): SceneFigure {
  const poses = linkPoses(robot, joints);
  const xyz = robot.joints
    .filter(({ name }) => chain.includes(name))
    .flatMap(({ parent, child }) => {
      const [from, to] = [parent, child].map((link) => translationOf(poses.get(link) ?? IDENTITY));
      return Array.from({ length: 2 * PIECES }, (_, n) =>
        add(from, scale(subtract(to, from), Math.ceil(n / 2) / PIECES)),
      ).flat();
    });
  return { name: 'Chain', xyz: Float32Array.from(xyz), colour: '--series-0' };
}

function crosses(xyz: Float32Array): number[] {
  const ends: number[] = [];
  for (let at = 0; at < xyz.length; at += 3) {
    for (const axis of [0, 1, 2])
      for (const side of [-1, 1]) ends.push(...[0, 1, 2].map((k) => xyz[at + k] + (k === axis ? side * CROSS_M : 0)));
  }
  return ends;
}

/** The chain in every pose, where the model puts the target, and a line to where each point was seen. */
export function sampleFigures(
  { samples }: ArmReview,
  moment: 'before' | 'after',
  magnify: number,
  chosen?: ArmSampleReview,
): SceneFigure[] {
  const fits = (chosen ? [chosen] : samples.filter(({ status }) => status === 'used')).map(
    (sample) => sample[moment] ?? sample.before,
  );
  const misses = fits.flatMap(({ predicted, seen }) =>
    Array.from({ length: predicted.length / 3 }, (_, n) =>
      [0, magnify].flatMap((share) =>
        [0, 1, 2].map((k) => predicted[3 * n + k] + share * (seen[3 * n + k] - predicted[3 * n + k])),
      ),
    ).flat(),
  );
  const figure = (name: string, xyz: number[], colour: string, faint = false): SceneFigure => ({
    name,
    xyz: Float32Array.from(xyz),
    colour,
    faint,
  });
  return [
    figure(
      'Poses',
      samples.flatMap(({ bones }) => [...bones]),
      '--muted',
      true,
    ),
    figure(
      'Target',
      fits.flatMap(({ predicted }) => crosses(predicted)),
      '--series-2',
    ),
    figure('Misses', misses, '--series-1'),
  ].filter(({ xyz }) => xyz.length);
}
