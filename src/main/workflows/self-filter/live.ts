import { InputError } from '../../../shared/errors';
import type { BodyBox } from '../../../shared/self-filter';
import { add, scale } from '../../../shared/vector';
import { BOX_TOPIC, BOX_TYPE, boxMessage } from '../../formats/ros/body-box';
import { Workspace } from '../../numerics/workspace';
import { absorb, readRobotState } from '../../sources/robot-state';
import { momentSource } from '../../sources/ros/live/moment';
import { headerOf } from '../../sources/simulator/streams';
import { FILTERED_PREFIX } from '../lidar-topics';
import type { Live } from '../live/live';
import { bodyOf, filterTopics } from './body';
import { Follower, robotHeard } from './follow';
import { MessageFilter, type FilterRequest } from './write';

const HISTORY_NS = 15_000_000_000n;
const CUBE = 1;
const NO_BOX_TYPE = `${BOX_TOPIC} is not published, because this ROS 2 workspace lacks ${BOX_TYPE}. Build resources/ros/boresight_msgs in it.`;

function boxMarker({ min, size }: BodyBox, header: object): object {
  const [position, extent] = [add(min, scale(size, 0.5)), size].map(([x, y, z]) => ({ x, y, z }));
  const pose = { position, orientation: { x: 0, y: 0, z: 0, w: 1 } };
  return { header, ns: 'body', type: CUBE, pose, scale: extent, color: { r: 0.1, g: 0.45, b: 0.85, a: 0.25 } };
}

function boxPublisher(follower: Follower): (box: BodyBox, stampNs: bigint) => void {
  const plain = follower.live.link.interfaces.definition(BOX_TYPE)
    ? follower.advertise(BOX_TOPIC, BOX_TYPE)
    : undefined;
  const marker = follower.advertise(`${BOX_TOPIC}_marker`, 'visualization_msgs/msg/Marker');
  if (!plain) follower.shortfall = NO_BOX_TYPE;
  return (box, stampNs) => {
    const header = headerOf(stampNs, box.frame);
    plain?.publish(boxMessage(box, header));
    marker.publish(boxMarker(box, header));
  };
}

/** Republishes each scan without the robot, under /self_filter and the scan's own topic. */
export async function republishFiltered(live: Live, request: FilterRequest): Promise<Follower> {
  await robotHeard(live);
  const now = momentSource(live.source.moment({ clouds: false }));
  const [topics, state] = [filterTopics(now, request.setup.topics), await readRobotState(now)];
  const body = await bodyOf(state, request, now.label);
  // A workspace of its own, since the shapes stay in it for as long as this runs.
  const filter = new MessageFilter(new Workspace(), body, request);
  const refusal = filter.findings().find(({ severity }) => severity === 'error');
  if (refusal) throw new InputError(`${refusal.message} ${refusal.advice}`);

  const follower = new Follower(live);
  const publishers = new Map(topics.map(({ name, type }) => [name, follower.advertise(FILTERED_PREFIX + name, type)]));
  const publishBox = request.settings.method === 'box' ? boxPublisher(follower) : undefined;
  follower.followRobot((topic, message) => {
    absorb(state, topic, message);
    for (const jointState of state.jointStates.splice(0)) body.poser.history.add(jointState);
  });
  follower.followScans(topics, (topic, message) => {
    filter.unknown.clear();
    filter.counts.fill(0);
    publishers.get(topic.name)?.publish(filter.apply(topic, message));
    if (filter.box) publishBox?.(filter.box, filter.stampNs);
    for (const past of [state.tree, body.poser.history]) past.forgetBefore(filter.stampNs - HISTORY_NS);
    follower.view.problem =
      filter.findings().find(({ severity }) => severity !== 'note')?.message ?? follower.shortfall;
  });
  return follower;
}
