import { InputError } from '../../../shared/errors';
import type { TimedPose } from '../../calibrations/hand-eye/stream';
import { fileError } from '../../formats/files';
import type { Topic } from '../../formats/recording';
import { readStampedPose } from '../../formats/ros/pose-messages';
import { frameName, type TransformTree } from '../../robot/transform-tree';
import { secondsOf, windowOf } from '../span';
import type { Reading } from '../workflow';

export interface Stream {
  poses: TimedPose[];
  parent?: string;
  child?: string;
}

const MOST_FRAMES_NAMED = 12;

/** Times are the headers' stamps, or the log's where no header has one. Messages without a valid pose are passed over. */
export async function topicStream(reading: Reading, topic: Topic): Promise<Stream> {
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

/** For a message that asks for frames: those that move are the likely ones. */
export function movingFrames(tree: TransformTree): string {
  const moving = tree.edges().filter(({ moves }) => moves);
  if (moving.length === 0) return 'Nothing moves in its TF.';
  const named = moving.slice(0, MOST_FRAMES_NAMED).map(({ parent, child }) => `${child} in ${parent}`);
  return `These move: ${named.join(', ')}${moving.length > named.length ? ' and others' : ''}.`;
}

export function tfStream(tree: TransformTree, parent: string, child: string, reading: Reading): Stream {
  const refuse = (cause: string): never => {
    throw new InputError(`${reading.source.label}: ${cause}. ${movingFrames(tree)}`);
  };
  for (const frame of [parent, child]) if (!tree.has(frame)) refuse(`TF has no frame ${frame}`);
  if (!tree.lookup(parent, child)) refuse(`TF does not connect ${child} to ${parent}`);
  if (!reading.isGlimpse && tree.movingBetween(parent, child).length === 0)
    refuse(`${child} does not move in ${parent}`);
  const poses = tree.track(parent, child).map(({ pose, stampNs }, row) => ({ pose, row, timeS: secondsOf(stampNs) }));
  return { poses, parent, child };
}
