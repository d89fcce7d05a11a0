import { InputError } from '../../shared/errors';
import { POSE_TYPE, poseTopicsOf, type HandEyeSetup } from '../../shared/hand-eye';
import type { Sensor } from '../../shared/project';
import { pathCloud } from '../calibrations/hand-eye/review';
import { solveHandEye, type HandEyeData } from '../calibrations/hand-eye/solve';
import type { TimedPose } from '../calibrations/hand-eye/stream';
import { fileError } from '../formats/files';
import type { Topic } from '../formats/recording';
import { readStampedPose } from '../formats/ros/pose-messages';
import { spreadOut } from '../numerics/statistics';
import { frameName } from '../robot/transform-tree';
import { secondsOf, windowOf } from './span';
import type { Reading, Workflow } from './workflow';

interface Stream {
  poses: TimedPose[];
  parent?: string;
  child?: string;
}

/** The hand's, then the camera's. */
function topicsOf({ source }: Reading, setup: HandEyeSetup): Topic[] {
  const offered = source.topics.filter(({ type }) => POSE_TYPE.test(type));
  const names = poseTopicsOf(offered, setup);
  if (names[0] !== undefined && names[0] === names[1])
    throw new InputError(`${names[0]} cannot hold both the hand's poses and the camera's.`);
  return names.map((name) => {
    const topic = offered.find((each) => each.name === name);
    if (topic) return topic;
    const has = offered.length
      ? `Its pose topics are ${offered.map((each) => each.name).join(', ')}.`
      : 'Poses are PoseStamped, TransformStamped or Odometry messages.';
    throw new InputError(`${source.label} has no ${name ? `pose topic ${name}` : 'two topics of poses'}. ${has}`);
  });
}

/** Times are the headers' stamps, or the log's where no header has one. Messages without a valid pose are passed over. */
async function readStream(reading: Reading, topic: Topic): Promise<Stream> {
  const read: (ReturnType<typeof readStampedPose> & { logTimeNs: bigint })[] = [];
  try {
    for await (const { data, logTimeNs } of reading.source.messages({ topics: [topic.name], ...windowOf(reading) })) {
      read.push({ ...readStampedPose(data, topic), logTimeNs });
    }
  } catch (error) {
    throw fileError(`${reading.source.label}: ${topic.name}`, error);
  }
  const isStamped = read.some(({ stampNs }) => stampNs !== 0n);
  const poses = read.map(({ pose, stampNs, logTimeNs }, row) => ({
    pose,
    row,
    timeS: secondsOf(isStamped ? stampNs : logTimeNs),
  }));
  const [parent, child] = [read[0]?.frame, read[0]?.child].map((name) => frameName(name ?? '') || undefined);
  return { poses: poses.filter(({ pose }) => pose.every(Number.isFinite)), parent, child };
}

async function readData(
  readings: readonly Reading[],
  setup: HandEyeSetup,
): Promise<HandEyeData & { sensors: Sensor[] }> {
  if (readings.length > 1) throw new InputError('Hand-eye solves from one capture at a time.');
  const topics = topicsOf(readings[0], setup);
  const [hand, camera] = [await readStream(readings[0], topics[0]), await readStream(readings[0], topics[1])];
  // Which end of the camera's poses is the camera is not known yet, so only the hand's messages name frames.
  const frames = {
    base: hand.parent ?? 'base',
    hand: hand.child ?? 'hand',
    camera: 'camera',
    target: 'target',
    ...setup.frames,
  };
  if (new Set(Object.values(frames)).size < 4)
    throw new InputError('The base, the hand, the camera and the target need four different frame names.');
  const sensors = [frames.hand, frames.camera].map((frame, side) => ({ topic: topics[side].name, frame }));
  return { hand: hand.poses, camera: camera.poses, eyeToHand: setup.eyeToHand ?? false, frames, sensors };
}

export const workflow: Workflow<'hand-eye'> = {
  // Whether two streams belong together shows only in a solve, which is quick.
  async check(reading, { setup, settings }, context) {
    const { sensors, ...data } = await readData([reading], setup);
    const { findings, metrics, verdict } = solveHandEye(data, settings, context).outcome;
    const passed = [`${data.hand.length} poses of the hand and ${data.camera.length} of the camera.`];
    if (verdict === 'good') passed.push(`They make ${Number(metrics.pairs)} pairs, with turns about several axes.`);
    return { findings: findings.filter(({ severity }) => severity !== 'note'), sensors, passed };
  },

  async select(reading, { setup }) {
    const topics = topicsOf(reading, setup);
    return {
      topics,
      messages: reading.source.messages({ topics: topics.map(({ name }) => name), ...windowOf(reading) }),
    };
  },

  async survey(readings, { setup }) {
    const { hand, frames } = await readData(readings.slice(0, 1), setup);
    const path = pathCloud(
      "The hand's path",
      spreadOut(hand, 5000).map(({ pose }) => pose),
    );
    return { frame: frames.base, clouds: [path], freeAxes: [], plots: [] };
  },

  async solve(readings, { setup, settings }, context) {
    const startMs = performance.now();
    const { sensors, ...data } = await readData(readings, setup);
    const readMs = performance.now() - startMs;
    return { ...solveHandEye(data, settings, context), sensors, readMs };
  },
};
