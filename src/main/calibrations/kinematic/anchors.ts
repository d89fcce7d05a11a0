// Which frames of the solver's model are which links of a URDF.
import {
  compose,
  fromRotationVector,
  IDENTITY,
  invert,
  rotate,
  translationOf,
  withTranslation,
  type Pose,
} from '../../../shared/pose';
import { angleBetween, cross, DEGREE, dot, norm, scale, subtract } from '../../../shared/vector';
import { trace } from '../../numerics/bundle/path';
import { bestBy } from '../../numerics/statistics';
import { linkPoses } from '../../robot/kinematics';
import type { Joint, Robot } from '../../robot/model';
import { pathOf, type JointLink, type Model, type Sensor } from './model';
import { jointsAbove, moves } from './urdf-model';
import { isLaser, type Shot, type View } from './views';

/** A DH axis this close to a URDF joint's is the same axis, nominal in one file and calibrated in the other. */
const SAME_AXIS = { m: 0.05, rad: 10 * DEGREE };

/** The child link of `joint` is at `T_frame_link` from the frame after the sensor's first `count` links. */
export interface Anchor {
  joint: Joint;
  sensor: Sensor;
  count: number;
  T_frame_link: Pose;
}

/** A view of the sensor, for the names that only the bag has. */
export interface Example {
  shot: Shot;
  view: View;
}

export function jointNamesOf({ shot: { sample }, view: { sensor } }: Example): readonly (string | undefined)[] {
  if (sensor.chain?.jointNames) return sensor.chain.jointNames;
  if (sensor.kind === 'laser') return [sample.lasers.find(({ id }) => isLaser(sensor.bagId, id))?.joint];
  return sample.chains.find(({ id }) => id === sensor.chain?.id)?.names ?? [];
}

/** `T_root_link` by the solver. Readings that are left out are zero. */
export function anchorPose(
  { sensor, count, T_frame_link }: Anchor,
  values: ArrayLike<number>,
  readings?: readonly number[],
): Pose {
  const path = pathOf(sensor, readings ?? sensor.chain?.jointSigma.map(() => 0) ?? []);
  return compose(trace(path.slice(0, count), values), T_frame_link);
}

/** The fixed joint that carries a sensor whose last transform is not named after one. */
function mountOf({ view: { sensor, info } }: Example, last: Joint | undefined, robot: Robot): Joint | undefined {
  if (sensor.kind === 'laser') {
    const carried = robot.joints.filter((joint) => joint.parent === last?.child && !moves(joint));
    return carried.length === 1 ? carried[0] : carried.find(({ name }) => name === 'laser_tilt_joint');
  }
  // The right camera of a stereo pair is solved in the left one's frame, whichever frame its driver names.
  if (!info || info.P[3] !== 0) return undefined;
  const above = jointsAbove(robot, info.frame);
  return above.length && !moves(above[above.length - 1]) && (!last || above.findLast(moves) === last)
    ? above.at(-1)
    : undefined;
}

export function anchorsOf(example: Example, model: Model, robot: Robot): Anchor[] {
  const { sensor } = example.view;
  const names = jointNamesOf(example);
  const anchors = sensor.links.flatMap((link, at): Anchor[] => {
    const name =
      link.kind === 'joint' ? names[link.index] : link.kind === 'transform' && model.parameters[link.at].owner;
    const joint = robot.joints.find((each) => each.name === name);
    // A transform named after a joint that is read is only the way to that joint.
    const isRead =
      link.kind === 'transform' && sensor.links.some((other) => other.kind === 'joint' && names[other.index] === name);
    return joint && !isRead && (link.kind !== 'joint' || moves(joint))
      ? [{ joint, sensor, count: at + 1, T_frame_link: IDENTITY }]
      : [];
  });
  if (anchors.at(-1)?.count === sensor.links.length) return anchors;
  const joint = mountOf(example, anchors.map((anchor) => anchor.joint).findLast(moves), robot);
  return joint ? [...anchors, { joint, sensor, count: sensor.links.length, T_frame_link: IDENTITY }] : anchors;
}

/** Turns a DH frame into the URDF link's, keeping the axis exactly the DH one. Undefined if they are not one axis. */
function onAxis({ axis, offsetAt }: JointLink, joint: Joint, T_frame_link: Pose): Pose | undefined {
  const [theirs, origin] = [rotate(T_frame_link, joint.axis), translationOf(T_frame_link)];
  const along = scale(axis, dot(origin, axis));
  const [tilt, about] = [angleBetween(theirs, axis), cross(theirs, axis)];
  if (tilt > SAME_AXIS.rad || norm(subtract(origin, along)) > SAME_AXIS.m) return undefined;
  // A laser's before_joint is the joint's origin itself.
  if (offsetAt === undefined && angleBetween(joint.axis, axis) === 0) return IDENTITY;
  return withTranslation(compose(fromRotationVector(scale(about, tilt && tilt / norm(about))), T_frame_link), along);
}

/** A DH system does not name its root, so this finds the link from which its axes are the URDF's. */
export function matchDh(
  anchors: readonly Anchor[],
  model: Model,
  robot: Robot,
): { root: string; anchors: Anchor[] } | undefined {
  const poses = linkPoses(robot);
  const initial = model.parameters.map((parameter) => parameter.initial);
  const roots = jointsAbove(robot, anchors[0]?.joint.child ?? '')
    .map(({ parent }) => parent)
    .reverse();
  const matches = roots.map((root) => ({
    root,
    anchors: anchors.flatMap((anchor): Anchor[] => {
      const link = anchor.sensor.links[anchor.count - 1];
      if (link.kind !== 'joint') return [anchor];
      const T_root_link = compose(invert(poses.get(root) ?? IDENTITY), poses.get(anchor.joint.child) ?? IDENTITY);
      const T_frame_link = onAxis(link, anchor.joint, compose(invert(anchorPose(anchor, initial)), T_root_link));
      return T_frame_link ? [{ ...anchor, T_frame_link }] : [];
    }),
  }));
  const best = bestBy(matches, (match) => match.anchors.length);
  return best?.anchors.length === anchors.length ? best : undefined;
}
