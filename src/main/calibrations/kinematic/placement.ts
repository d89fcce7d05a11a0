// The solved system as new joint origins of a URDF, and the check that a URDF reproduces it.
import { compose, IDENTITY, invert, poseError, type Pose } from '../../../shared/pose';
import { parametersOf } from '../../numerics/bundle/path';
import { spreadOut } from '../../numerics/statistics';
import { linkPoses } from '../../robot/kinematics';
import { jointsFromRoot, type Robot } from '../../robot/model';
import { anchorPose, anchorsOf, jointNamesOf, matchDh, type Anchor, type Example } from './anchors';
import { pathOf, type Model, type Sensor } from './model';
import type { Shot } from './views';

const CHECKED_VIEWS = 5;

export interface Placement {
  /** The link that is the solver's root frame. */
  root: string;
  origins: Map<string, Pose>;
  /** `T_root_link` by the solver, with every joint at zero. */
  links: Map<string, Pose>;
  /** By joint, the gearings that the solve changed. */
  gearings: Map<string, number>;
  /** The changed parameters that the URDF does not hold, given the joints whose gearing it took. */
  unheld(geared: readonly string[]): number[];
  /** How far a robot's links are from the solver's frames at the samples' readings, at worst, in metres or radians. */
  misfit(robot: Robot): number;
}

export function examplesOf(shots: readonly Shot[]): Map<Sensor, Example[]> {
  const examples = new Map<Sensor, Example[]>();
  for (const shot of shots) {
    for (const view of shot.views)
      if (!examples.get(view.sensor)?.push({ shot, view })) examples.set(view.sensor, [{ shot, view }]);
  }
  return examples;
}

/** From the root down, since each origin depends on where its parent has gone. */
function originsOf(anchors: readonly Anchor[], root: string, robot: Robot, values: Float64Array): Map<string, Pose> {
  const poses = linkPoses(robot);
  const T_top_root = poses.get(root) ?? IDENTITY;
  const origins = new Map<string, Pose>();
  for (const joint of jointsFromRoot(robot)) {
    const T_top_parent = poses.get(joint.parent) ?? IDENTITY;
    const anchor = anchors.find((each) => each.joint === joint);
    if (anchor) origins.set(joint.name, compose(invert(T_top_parent), T_top_root, anchorPose(anchor, values)));
    poses.set(joint.child, compose(T_top_parent, origins.get(joint.name) ?? joint.origin));
  }
  return origins;
}

/** Each joint on the way to the sensor, with its name and its gearing's place. */
function jointsOf(example: Example): { name: string; index: number; gearingAt: number }[] {
  const names = jointNamesOf(example);
  return example.view.sensor.links.flatMap((link) =>
    link.kind === 'joint' ? { ...link, name: names[link.index] ?? '' } : [],
  );
}

function misfitOf(
  example: Example,
  anchors: readonly Anchor[],
  root: string,
  robot: Robot,
  values: Float64Array,
): number {
  const { sensor, points } = example.view;
  const readings = sensor.kind === 'laser' ? points[0] : example.view.readings;
  const moved = jointsOf(example).map(({ name, index, gearingAt }) => [name, values[gearingAt] * readings[index]]);
  const poses = linkPoses(robot, Object.fromEntries(moved));
  const errors = anchors
    .filter((anchor) => anchor.sensor === sensor)
    .flatMap((anchor) => {
      const T_root_link = compose(invert(poses.get(root) ?? IDENTITY), poses.get(anchor.joint.child) ?? IDENTITY);
      return Object.values(poseError(T_root_link, anchorPose(anchor, values, readings)));
    });
  return Math.max(0, ...errors);
}

/**
 * Only sensors that the samples show are written, so an earlier calibration of the others stays. `baseLink` is the
 * root of a URDF-era system. Undefined if a DH system is not that of this URDF.
 */
export function placeInUrdf(
  model: Model,
  values: Float64Array,
  shots: readonly Shot[],
  robot: Robot,
  baseLink?: string,
): Placement | undefined {
  const examples = [...examplesOf(shots).values()];
  const named = examples.flatMap(([example]) => anchorsOf(example, model, robot));
  const match = baseLink === undefined ? matchDh(named, model, robot) : { root: baseLink, anchors: named };
  if (!match) return undefined;
  const { root, anchors } = match;
  const isChanged = (at: number): boolean => values[at] !== model.parameters[at].initial;
  const joints = examples.flatMap(([example]) => jointsOf(example));
  const placed = new Set(anchors.flatMap(({ sensor, count }) => parametersOf(pathOf(sensor, []).slice(0, count))));
  return {
    root,
    origins: originsOf(anchors, root, robot, values),
    links: new Map(anchors.map((anchor) => [anchor.joint.child, anchorPose(anchor, values)])),
    gearings: new Map(
      joints.filter(({ gearingAt }) => isChanged(gearingAt)).map(({ name, gearingAt }) => [name, values[gearingAt]]),
    ),
    unheld(geared) {
      const lost = joints.filter(({ name, gearingAt }) => values[gearingAt] !== 1 && !geared.includes(name));
      return [...model.parameters.keys()].filter(
        (at) => (isChanged(at) && !placed.has(at)) || lost.some(({ gearingAt }) => gearingAt === at),
      );
    },
    misfit: (reloaded) =>
      Math.max(
        0,
        ...examples.flatMap((views) =>
          spreadOut(views, CHECKED_VIEWS).map((example) => misfitOf(example, anchors, root, reloaded, values)),
        ),
      ),
  };
}
