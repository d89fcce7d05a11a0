import { outlineAt, type BodyModel } from '../../../shared/body-shape/model';
import type { Point2 } from '../../../shared/body-shape/outline';
import { axesFromJoints } from '../../../shared/body-shape/sweep';
import {
  boundariesOf,
  classifyPoints,
  emptyEntries,
  fillBetween,
  pointsOfClass,
  unreportedAxes,
  type Boundaries,
} from '../../../shared/body-shape/zones';
import { InputError } from '../../../shared/errors';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import { topicRole } from '../../formats/ros/codec';
import { readJointState } from '../../formats/ros/robot-messages';
import { placeReturns } from '../../numerics/place-returns';
import { CLOUD_TYPE, xyzCloudMessage } from '../../sources/cloud-message';
import { momentSource } from '../../sources/ros/live/moment';
import { nowNs } from '../../sources/ros/protocol';
import { headerOf } from '../../sources/simulator/streams';
import { ZONE_TOPICS } from '../lidar-topics';
import type { Live } from '../live/live';
import { readRobot } from '../robot';
import { filterTopics } from '../self-filter/body';
import { Follower, robotHeard } from '../self-filter/follow';
import { scanOf } from '../self-filter/scans';
import type { Request } from '../workflow';
import { footprintPose } from './footprint';

const [LINE_STRIP, TRIANGLE_LIST] = [4, 11];
const [RED, BLUE] = [
  { r: 1, g: 0, b: 0 },
  { r: 0, g: 0, b: 1 },
];
/** Another lidar's points stay in the picture this long. */
const FRESH_MS = 300;

function markersOf({ minimum, inner, outer }: Boundaries, header: object): object[] {
  const pose = { position: { x: 0, y: 0, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 1 } };
  const marker = (corners: Point2[], rgb: object, a: number): object => ({
    header,
    pose,
    color: { ...rgb, a },
    points: corners.map(([x, y]) => ({ x, y, z: 0 })),
  });
  const line = (corners: Point2[], rgb: object, a: number): object => ({
    ...marker([...corners, corners[0]], rgb, a),
    ns: 'shapes',
    type: LINE_STRIP,
    scale: { x: 0.01, y: 0, z: 0 },
  });
  const fill = (corners: Point2[], rgb: object): object => ({
    ...marker(corners, rgb, 0.08),
    ns: 'shapes_fill',
    type: TRIANGLE_LIST,
    scale: { x: 1, y: 1, z: 1 },
  });
  return [
    line(inner, RED, 0.6),
    line(outer, RED, 0.6),
    line(minimum, BLUE, 1),
    fill(fillBetween(minimum), BLUE),
    fill(fillBetween(outer, inner), RED),
  ].map((each, id) => ({ ...each, id }));
}

/** Publishes the boundaries and the points in them, under the topics of Hello Robot's viewer. It stops no robot. */
export async function publishZones(
  live: Live,
  model: BodyModel,
  { setup, settings, urdf, basis }: Request<'body-shape'>,
): Promise<Follower> {
  await robotHeard(live);
  const now = momentSource(live.source.moment({ clouds: false }));
  const [topics, robot] = [filterTopics(now, setup.topics), await readRobot(now, { logTimeNs: now.startNs }, urdf)];
  const follower = new Follower(live);
  follower.shortfall = emptyEntries(model);
  const clouds = ZONE_TOPICS.map((name) => follower.advertise(name, CLOUD_TYPE));
  const markers = follower.advertise('/obstacle_markers', 'visualization_msgs/msg/MarkerArray');
  const joints: Record<string, number> = {};
  const newest = new Map<string, { atMs: number; classes: number[][] }>();
  follower.followRobot(
    (topic, { data }) =>
      topicRole(topic) === 'joints' && Object.assign(joints, readJointState(data, topic.encoding).positions),
  );
  follower.followScans(topics, (topic, message) => {
    const axes = axesFromJoints(joints);
    const missing = unreportedAxes(model, axes);
    if (missing) throw new InputError(`${missing} Nothing is published until they do.`);
    const minimum = outlineAt(model, (axes.arm ?? 0) * settings.armScale, axes.wrist_yaw ?? 0);
    const scan = scanOf(topics, message);
    const { xyz } = placeReturns(scan.points, footprintPose(robot, basis, scan.frame));
    newest.set(topic.name, {
      atMs: performance.now(),
      classes: pointsOfClass(xyz, classifyPoints(xyz, minimum, settings), 1),
    });
    const fresh = topics.filter(({ name }) => performance.now() - (newest.get(name)?.atMs ?? -Infinity) < FRESH_MS);
    // Once for each round of scans, whichever lidars are alive.
    if (fresh.at(-1) !== topic) return;
    const stampNs = nowNs();
    clouds.forEach((publisher, index) => {
      const values = Float32Array.from(fresh.flatMap(({ name }) => newest.get(name)?.classes[index + 1] ?? []));
      publisher.publish(xyzCloudMessage(values, stampNs, BASE_FOOTPRINT));
    });
    if (markers.listeners > 0)
      markers.publish({ markers: markersOf(boundariesOf([minimum], settings), headerOf(stampNs, BASE_FOOTPRINT)) });
  });
  return follower;
}
