import { translationOf } from '../../../shared/pose';
import { ShapeSet } from '../../numerics/shape-set';
import { useWorkspace } from '../../numerics/workspace';
import { placeParts } from '../../robot/parts';
import type { Body } from './filter';

const TOUCHING_M = 0.001;

/** The links with a shape that holds one of the frames, with every joint at zero. */
export function linksHolding({ poser, parts }: Body, frames: readonly string[]): string[] {
  const { robot } = poser;
  const stance = poser.at(0n);
  const places = frames.map((frame) => poser.frameIn(stance, frame, 0n)).filter((pose) => pose !== undefined);
  const xyz = Float32Array.from(places.flatMap(translationOf));
  const holds = placeParts(robot, parts, robot.root, stance.joints).map(({ shape, pose }) =>
    useWorkspace((workspace) =>
      new ShapeSet(workspace, [{ shape }]).nearest(xyz, [pose], TOUCHING_M).shapes.includes(0),
    ),
  );
  return [...new Set(parts.filter((_, index) => holds[index]).map(({ link }) => link))];
}
