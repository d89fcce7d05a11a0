// The answer as changes to the URDF's joints.
import {
  compose,
  fromRotationVector,
  fromTranslation,
  IDENTITY,
  invert,
  poseError,
  translationOf,
  withTranslation,
  type Pose,
} from '../../../shared/pose';
import { DEGREE, scale } from '../../../shared/vector';
import { poseAt } from '../../numerics/bundle/path';
import { linkPoses } from '../../robot/kinematics';
import type { Joint, Robot } from '../../robot/model';
import { moves } from '../kinematic/urdf-model';
import type { ArmSample } from './data';
import { DRIVE, readingOf, type ArmModel } from './model';
import { predict } from './residuals';
import { driverShares } from './stretch';

/** A marker that is turned further from its link than this only counts its corners in another way. */
const SAME_CONVENTION_RAD = 20 * DEGREE;

export interface Placement {
  /** By joint, `T_parent_child` with the joint at zero. */
  origins: Map<string, Pose>;
  gearings: Map<string, number>;
  /** Sensors that the URDF has no frame for. */
  added: { parent: string; child: string; pose: Pose }[];
  /** By joint, the part of its offset that the robot's driver applies, and the URDF therefore must not. */
  inDriver: Map<string, number>;
}

function originOf(model: ArmModel, joint: Joint, values: Float64Array, inDriver: number): Pose | undefined {
  const [mountAt, at] = [model.find(`${joint.name}.x`), model.find(`${joint.name}.offset`)];
  if (mountAt === undefined) return undefined;
  const motion = scale(joint.axis, at === undefined ? 0 : values[at] - inDriver);
  return compose(
    joint.origin,
    poseAt(values, mountAt),
    joint.type === 'prismatic' ? fromTranslation(motion) : fromRotationVector(motion),
  );
}

/** A marker's link follows the marker, if nothing else hangs on it. */
function markerOrigins(model: ArmModel, values: Float64Array, origins: Map<string, Pose>): void {
  const { joints } = model.robot;
  for (const { mount, at } of model.targets.values()) {
    const joint = joints.find(({ child }) => child === mount.link);
    if (mount.place !== 'frame' || joint?.type !== 'fixed' || joints.some(({ parent }) => parent === mount.link))
      continue;
    const pose = poseAt(values, at);
    const shift =
      poseError(IDENTITY, pose).angleRad < SAME_CONVENTION_RAD ? pose : withTranslation(IDENTITY, translationOf(pose));
    origins.set(joint.name, compose(origins.get(joint.name) ?? joint.origin, shift));
  }
}

export function placementOf(model: ArmModel, values: Float64Array): Placement {
  const inDriver = driverShares(model, values);
  const origins = new Map<string, Pose>();
  for (const joint of model.robot.joints) {
    const origin = originOf(model, joint, values, inDriver.get(joint.name) ?? 0);
    if (origin) origins.set(joint.name, origin);
  }
  markerOrigins(model, values, origins);
  const gearings = model.of('gearing').filter((at) => values[at] !== 1);
  const unplaced = [...model.sensors.values()].filter(({ joint }) => !joint);
  return {
    origins,
    gearings: new Map(gearings.map((at) => [model.parameters[at].owner, values[at]])),
    added: unplaced.map(({ mount, at }) => ({ parent: mount.link, child: mount.name, pose: poseAt(values, at) })),
    inDriver,
  };
}

/** In metres and radians, how far a reloaded URDF is from the solver at these samples, given what a URDF cannot hold. */
export function reloadError(
  model: ArmModel,
  values: Float64Array,
  samples: readonly ArmSample[],
  reloaded: Robot,
): number {
  const inDriver = driverShares(model, values);
  const errors = samples.flatMap((sample) => {
    const driven = model.joints.filter(moves).map((joint) => {
      const at = model.at(`${joint.name}.offset`);
      return [
        joint.name,
        (readingOf(joint, sample) ?? 0) * values[at + DRIVE.gearing] + (inDriver.get(joint.name) ?? 0),
      ] as const;
    });
    const poses = linkPoses(reloaded, Object.fromEntries(driven));
    return sample.views.map((view) => {
      const { sensor, target } = view;
      const T_sensor_link = compose(invert(poses.get(sensor.name) ?? IDENTITY), poses.get(target.link) ?? IDENTITY);
      const solved = predict(model, view, { ...sample, approach: {} }, values);
      const T_link_target = poseAt(values, model.at(`${target.name}.x`));
      const apart = (pose: Pose): number => {
        const { distanceM, angleRad } = poseError(solved, pose);
        return target.place === 'frame' ? distanceM : Math.max(distanceM, angleRad);
      };
      return Math.min(
        apart(compose(T_sensor_link, T_link_target)),
        target.place === 'frame' ? apart(T_sensor_link) : Infinity,
      );
    });
  });
  return Math.max(0, ...errors);
}
