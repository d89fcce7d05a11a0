// From the URDF and what the data holds to the chain that joins a camera and its target.
import { ROOM } from '../../../shared/arm-setup';
import { InputError } from '../../../shared/errors';
import { suggestion } from '../../../shared/suggest';
import { bestBy } from '../../numerics/statistics';
import type { Joint, Robot } from '../../robot/model';
import { frameName } from '../../robot/transform-tree';
import { jointsAbove, moves } from '../kinematic/urdf-model';
import type { Mount } from './data';

const OPTICAL = /optical/i;
const TOOL = /tool|flange|tcp|(^|_)ee(_|$)|effector|grasp|hand|gripper|wrist/i;
export const FINGER = /finger|thumb|index|knuckle|jaw|wheel|caster|suspension/i;

/** The joints on each side below the last link that the two share. What lies above moves both alike. */
export function chainBetween(robot: Robot, sensor: Mount, target: Mount): [sensor: Joint[], target: Joint[]] {
  const [up, down] = [sensor, target].map(({ link }) => jointsAbove(robot, link));
  const shared = up.filter((joint, at) => joint === down[at]).length;
  return [up.slice(shared), down.slice(shared)];
}

/** The fixed joint that bolts a camera on: the highest that carries only frames of the camera's own name. */
export function mountingJoint(joints: readonly Joint[]): Joint | undefined {
  const fixed = joints.slice(joints.findLastIndex(({ type }) => type !== 'fixed') + 1);
  const stem = ({ child }: Joint): string => child.replace(/^link_/, '').split(/[_/]/)[0];
  const words = fixed.at(-1)?.child.split(/[_/]/) ?? [];
  // In `head_camera_rgb_frame` the camera's name runs up to the word "camera": `head_mount` is not part of it.
  const name = words.slice(0, words.findIndex((word) => /^cam/i.test(word)) + 1).join('_');
  const isOwn = (joint: Joint): boolean =>
    name ? joint.child.replaceAll('/', '_').startsWith(name) : stem(joint) === stem(fixed[fixed.length - 1]);
  return fixed.at(Math.min(fixed.length - 1, fixed.findLastIndex((joint) => !isOwn(joint)) + 1));
}

export function requireLink(robot: Robot, link: string): string {
  const names = robot.links.map(({ name }) => name);
  if (names.includes(frameName(link))) return frameName(link);
  throw new InputError(`The description of "${robot.name}" has no link "${link}". ${suggestion(link, names)}`);
}

/** `name` is the frame that the sensor's data is in. Where the URDF has it on the link, that frame is the one to mend. */
export function sensorMount(robot: Robot, link: string, name: string): Mount {
  const isRoom = link.toLowerCase() === ROOM;
  const known = isRoom ? robot.root : requireLink(robot, link);
  const isDescribed = robot.links.some((each) => each.name === name);
  const mover = (each: string): Joint | undefined => jointsAbove(robot, each).findLast(moves);
  const own = isDescribed && mover(name) === mover(known) ? name : OPTICAL.test(known) ? known : undefined;
  if (own && mountingJoint(jointsAbove(robot, own))) return { name: own, link: own, place: 'frame' };
  return { name: isDescribed ? `${name}_calibrated` : name, link: known, place: isRoom ? 'room' : 'link' };
}

export const targetMount = (robot: Robot, link: string, name: string): Mount =>
  link.toLowerCase() === ROOM
    ? { name, link: robot.root, place: 'room' }
    : { name, link: requireLink(robot, link), place: 'link' };

/** The joints that have readings on the way to a link. */
const readAbove = (robot: Robot, link: string, read: ReadonlySet<string>): Joint[] =>
  jointsAbove(robot, link).filter((joint) => moves(joint) && read.has(joint.name));

/** The link at the end of the longest arm. Of those that move together, a tool's frame is the one that people know. */
function proposeHand(robot: Robot, read: ReadonlySet<string>, besides?: string): string | undefined {
  const taken = new Set(besides === undefined ? [] : jointsAbove(robot, besides));
  const reach = (link: string): number => {
    const joints = readAbove(robot, link, read);
    return joints.some(({ name }) => FINGER.test(name)) ? 0 : joints.filter((joint) => !taken.has(joint)).length;
  };
  const score = (link: string): number =>
    4 * reach(link) + 2 * Number(/tool|tcp/i.test(link)) + Number(TOOL.test(link));
  const links = robot.links.map(({ name }) => name).filter((name) => reach(name) > 0);
  return bestBy(links, score);
}

/** The data's own frame; else the colour camera that the read joints move; else the hand, or for points, the room. */
export function proposeCameraLink(robot: Robot, read: ReadonlySet<string>, frame: string, hasImages: boolean): string {
  if (robot.links.some(({ name }) => name === frame)) return frame;
  const isMoved = (link: string): boolean => read.has(jointsAbove(robot, link).findLast(moves)?.name ?? '');
  const optical = robot.links.map(({ name }) => name).filter((name) => OPTICAL.test(name) && isMoved(name));
  const camera = bestBy(optical, (name) => Number(/rgb|colou?r/i.test(name)));
  return camera ?? (hasImages ? proposeHand(robot, read) : undefined) ?? ROOM;
}

/** A hand that moves apart from the camera holds the target. Without one it is in the room. */
export function proposeTargetLink(robot: Robot, read: ReadonlySet<string>, camera: Mount): string {
  const hand = proposeHand(robot, read, camera.link);
  if (hand === undefined) return ROOM;
  const sides = chainBetween(robot, camera, { name: hand, link: hand, place: 'link' });
  const [toCamera, toHand] = sides.map((joints) => joints.filter(moves).length);
  return toHand >= toCamera ? hand : ROOM;
}
