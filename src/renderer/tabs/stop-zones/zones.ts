import type { Outline } from '../../../shared/body-shape/outline';
import { boundariesOf, classifyPoints, fillBetween, pointsOfClass } from '../../../shared/body-shape/zones';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import type { Snapshot, SnapshotCloud } from '../../../shared/ipc/source';
import { compose, fromRows, IDENTITY, invert, transformPoint, type Pose } from '../../../shared/pose';
import type { ProjectState } from '../../../shared/project';
import { linkPoses } from '../../../shared/robot/kinematics';
import type { StopZoneSettings } from '../../../shared/settings/body-shape';
import { vectorAt } from '../../../shared/vector';
import type { SceneCloud, SceneFigure } from '../../scene/content';
import { cloudsOf, mountOf } from '../../scene/placement';
import { outlineFigure } from '../body-shape/drawing';

/** By `ZONE_CLASSES`. */
const CLASS_LOOKS = [
  { name: 'Other' },
  { name: 'Body', colour: '--zone-body' },
  { name: 'Obstacle', colour: '--zone-obstacle' },
  { name: 'Drop', colour: '--zone-drop' },
];

/** T_footprint_snapshot: by the accepted floor, or else as the robot has it. Undefined where nothing says. */
function footprintOf({ frame, posed, clouds }: Snapshot, { calibrations }: ProjectState): Pose | undefined {
  const floor = calibrations.floor.current?.transforms.at(0);
  const T_root_child = floor && posed && linkPoses(posed.model.robot, posed.joints).get(floor.child);
  const lidar = clouds.find((cloud) => cloud.frame === floor?.child);
  const T_snapshot_child =
    frame === floor?.child
      ? IDENTITY
      : T_root_child
        ? compose(posed.T_frame_root, T_root_child)
        : lidar && mountOf(lidar);
  if (floor && T_snapshot_child) return compose(fromRows(floor.matrix), invert(T_snapshot_child));
  return frame === BASE_FOOTPRINT ? IDENTITY : undefined;
}

/** The lidars' points in base_footprint, merged by the accepted alignment. */
export function footprintPoints(
  snapshot: Snapshot,
  project: ProjectState,
  topics?: readonly string[],
): Float32Array | undefined {
  const T_footprint_snapshot = footprintOf(snapshot, project);
  if (!T_footprint_snapshot) return undefined;
  const poseOf = (lidar: SnapshotCloud): Pose => {
    const aligned = project.calibrations.align.current?.transforms.find(({ child }) => child === lidar.frame);
    const target = snapshot.clouds.find(({ frame }) => frame === aligned?.parent);
    return compose(
      T_footprint_snapshot,
      aligned && target ? compose(mountOf(target), fromRows(aligned.matrix)) : mountOf(lidar),
    );
  };
  const clouds = cloudsOf(snapshot, topics ?? snapshot.lidarTopics);
  const xyz = new Float32Array(clouds.reduce((total, cloud) => total + cloud.xyz.length, 0));
  let length = 0;
  for (const cloud of clouds) {
    const pose = poseOf(cloud);
    for (let at = 0; at < cloud.xyz.length; at += 3, length += 3)
      xyz.set(transformPoint(pose, vectorAt(cloud.xyz, at)), length);
  }
  return xyz;
}

export const classedClouds = (xyz: Float32Array, minimum: Outline, settings: StopZoneSettings): SceneCloud[] =>
  pointsOfClass(xyz, classifyPoints(xyz, minimum, settings)).map((values, index) => ({
    ...CLASS_LOOKS[index],
    xyz: Float32Array.from(values),
    pose: IDENTITY,
  }));

/** The minimum and the stop ring are shaded, and the margin between them is not. */
export function zoneFigures(outline: Outline, settings: StopZoneSettings): SceneFigure[] {
  const { minimum, inner, outer } = boundariesOf([outline], settings);
  return [
    outlineFigure('Minimum', '--zone-body', minimum, fillBetween(minimum)),
    outlineFigure('Inner', '--zone-obstacle', inner),
    outlineFigure('Outer', '--zone-obstacle', outer, fillBetween(outer, inner)),
  ];
}
