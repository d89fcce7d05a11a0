import type { ArmFit, ArmProposal, ArmSampleReview, LinkPlace } from '../../../shared/arm-review';
import { compose, IDENTITY, transformPoint, translationOf } from '../../../shared/pose';
import type { Vec3 } from '../../../shared/vector';
import { trace } from '../../numerics/bundle/path';
import { rootMeanSquare } from '../../numerics/statistics';
import { linkPoses, type JointValues } from '../../robot/kinematics';
import type { Robot } from '../../robot/model';
import { linkOf } from './arrange';
import type { ArmSample } from './data';
import type { ArmModel } from './model';
import type { Plan } from './plan';
import { changedIn, missOf } from './residuals';
import { turnedRight } from './start';

const flat = (points: readonly Vec3[]): Float32Array => Float32Array.from(points.flat());

export function linkPlaces(robot: Robot, joints: JointValues = {}): LinkPlace[] {
  const parents = new Map(robot.joints.map(({ parent, child }) => [child, parent]));
  return Array.from(linkPoses(robot, joints), ([name, pose]) => ({
    name,
    parent: parents.get(name),
    xyz: translationOf(pose),
  }));
}

export function proposalOf({ model, steps }: Plan): ArmProposal {
  const free = new Set(steps.flatMap((step) => step.free));
  const isListed = (at: number): boolean =>
    free.has(at) || !['scale', 'distortion'].includes(model.parameters[at].family);
  return {
    cameraLink: [...model.sensors.values()].map(({ mount }) => linkOf(mount))[0],
    targetLinks: [...new Set([...model.targets.values()].map(({ mount }) => linkOf(mount)))],
    chain: model.joints.map(({ name }) => name),
    steps: steps.map((step, n) => ({
      name: step.name,
      added: model.namesOf(step.free.filter((at) => !n || !steps[n - 1].free.includes(at))),
    })),
    parameters: model.parameters.flatMap(({ name, unit, initial, family }, at) =>
      isListed(at) ? [{ name, unit, initial, family, free: free.has(at) }] : [],
    ),
  };
}

function fitOf(model: ArmModel, sample: ArmSample, values: Float64Array): ArmFit {
  const poses = linkPoses(model.robot, sample.joints);
  const misses = sample.views.map((view) => {
    const [toSensor, toTarget] = model.chainOf(view);
    const T_root_shared = poses.get((toSensor.at(0) ?? toTarget.at(0))?.parent ?? view.sensor.link) ?? IDENTITY;
    const T_root_sensor = compose(T_root_shared, trace(model.paths(view, sample, changedIn(model, values))[0], values));
    const { predicted, seen, rmsM } = missOf(model, view, sample, values);
    const inRoot = (point: Vec3): Vec3 => transformPoint(T_root_sensor, point);
    return { predicted: predicted.map(inRoot), seen: seen.map(inRoot), rmsM };
  });
  return {
    predicted: flat(misses.flatMap(({ predicted }) => predicted)),
    seen: flat(misses.flatMap(({ seen }) => seen)),
    rmsM: rootMeanSquare(misses.map(({ rmsM }) => rmsM)),
  };
}

function bonesOf(model: ArmModel, { joints, views }: ArmSample): Float32Array {
  const poses = linkPoses(model.robot, joints);
  const chain = new Set(views.flatMap((view) => model.chainOf(view).flat()));
  return flat(
    [...chain].flatMap(({ parent, child }) =>
      [parent, child].map((link) => translationOf(poses.get(link) ?? IDENTITY)),
    ),
  );
}

/** `all` has the excluded samples too. */
export function sampleReviews(
  { model, samples }: Plan,
  all: readonly ArmSample[],
  before: Float64Array,
  fit?: { values: Float64Array; used: readonly ArmSample[] },
): ArmSampleReview[] {
  const planned = new Map(samples.map((sample) => [sample.index, sample]));
  const used = new Set((fit?.used ?? samples).map(({ index }) => index));
  const isKnown = ({ views }: ArmSample): boolean => views.length > 0 && views.every((view) => model.knows(view));
  return all.filter(isKnown).map((given) => {
    const { index, joints } = given;
    const sample = planned.get(index) ?? {
      ...given,
      views: given.views.map((view) => turnedRight(model, view, given, before)),
    };
    return {
      index,
      status: used.has(index) ? 'used' : planned.has(index) ? 'rejected' : 'excluded',
      joints,
      bones: bonesOf(model, sample),
      before: fitOf(model, sample, before),
      after: fit && fitOf(model, sample, fit.values),
    };
  });
}
