import { InputError } from '../../../shared/errors';
import { toRows } from '../../../shared/pose';
import type { Sensor } from '../../../shared/project';
import type { Finding } from '../../../shared/result';
import type { Topic } from '../../formats/recording';
import { topicProblem } from '../../formats/ros/codec';
import { createScanReader, type Scan } from '../../formats/ros/point-cloud';
import { isLeftLidar, isRightLidar, STRETCH } from '../../formats/stretch/model';
import type { TaskContext } from '../../jobs/job';
import { isCloudTopic, lidarTopics } from '../lidar-topics';
import { readRobot, type Robot } from '../robot';
import { windowOf } from '../span';
import type { Reading, Request } from '../workflow';
import { derivedTopic, sharedFrame, silentTopic, sourceWarning } from './findings';

export interface RigLidar {
  topic: Topic;
  /** Unique in the rig: the topic's name stands in for a frame that is blank or already taken. */
  frame: string;
  read: (data: Uint8Array) => Scan;
}

/** The lidars of one reading, and the robot that carries them. */
export interface Rig extends Reading {
  /** Those that have scans. */
  lidars: RigLidar[];
  /** Those that were asked for and have none. */
  silent: Finding[];
  findings: Finding[];
  robot: Robot;
}

interface Glimpse extends RigLidar {
  points: number;
  stampNs: bigint;
  logTimeNs: bigint;
}

function namedTopic({ source }: Reading, name: string): Topic {
  const topic =
    source.topics.find((each) => each.name === name) ?? source.topics.find((each) => each.name === `/${name}`);
  if (topic && isCloudTopic(topic)) return topic;
  const clouds = source.topics.filter(isCloudTopic).map((each) => each.name);
  const offer = clouds.length ? `Its cloud topics are ${clouds.join(', ')}.` : 'It has no cloud topic.';
  if (!topic) throw new InputError(`${source.label} has no topic ${name}. ${offer}`);
  const cause = topicProblem(topic) ?? `holds ${topic.type}, not point clouds`;
  throw new InputError(`${source.label}: ${name}: ${cause}. ${offer}`);
}

function chooseTopics(reading: Reading, named: readonly string[] = []): { names: string[]; topics: Topic[] } {
  const { source } = reading;
  const names = named.length ? named.map((name) => namedTopic(reading, name).name) : lidarTopics(source.topics);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new InputError(`Topic ${repeated} of ${source.label} is named twice.`);
  if (names.length === 0) {
    const causes = source.topics.flatMap((topic) =>
      topicProblem(topic) ? ` ${topic.name}: ${topicProblem(topic)}.` : [],
    );
    throw new InputError(`${source.label} has no topic with point clouds.${causes.slice(0, 3).join('')}`);
  }
  return { names, topics: names.flatMap((name) => source.topics.find((topic) => topic.name === name) ?? []) };
}

/** Reads no further than the first scan of each topic. */
async function glimpse(reading: Reading, topics: readonly Topic[], signal?: AbortSignal): Promise<Glimpse[]> {
  const seen = new Map<string, Glimpse>();
  const awaited = new Map(topics.filter(({ count }) => count > 0).map((topic) => [topic.name, topic]));
  if (awaited.size === 0) return [];
  for await (const message of reading.source.messages({ topics: [...awaited.keys()], ...windowOf(reading) })) {
    signal?.throwIfAborted();
    const topic = awaited.get(message.topic);
    if (!topic) continue;
    const read = createScanReader(topic);
    const scan = read(message.data);
    const { logTimeNs } = message;
    const stampNs = scan.stampNs || logTimeNs;
    seen.set(topic.name, { topic, read, frame: scan.frame, points: scan.records().count, stampNs, logTimeNs });
    awaited.delete(topic.name);
    if (awaited.size === 0) break;
  }
  return topics.flatMap(({ name }) => seen.get(name) ?? []);
}

/** A lidar that is named the target, or is much denser than the first, makes the better target. */
function bestTargetFirst(lidars: readonly Glimpse[]): Glimpse[] {
  if (lidars.some(({ topic }) => topic.name.endsWith(STRETCH.rawTopics[0]))) return [...lidars];
  const densest = lidars.toSorted((a, b) => b.points - a.points)[0];
  const best =
    lidars.find(({ topic }) => /target/i.test(topic.name)) ??
    lidars.find(({ points }) => points * 1.5 >= densest.points);
  return lidars.toSorted((a, b) => Number(b === best) - Number(a === best));
}

function nameFrames(lidars: readonly Glimpse[]): { lidars: RigLidar[]; findings: Finding[] } {
  const findings: Finding[] = [];
  const named = lidars.map(({ topic, read, frame }, index) => {
    const twin = lidars.slice(0, index).find((other) => other.frame === frame);
    if (twin && frame) findings.push(sharedFrame(twin.topic.name, topic.name, frame));
    return { topic, read, frame: twin || !frame ? topic.name : frame };
  });
  return { lidars: named, findings };
}

export async function openRig(
  reading: Reading,
  { setup, urdf }: Pick<Request, 'urdf'> & { setup: { topics?: readonly string[] } },
  { signal }: TaskContext,
): Promise<Rig> {
  const { source } = reading;
  const { names, topics } = chooseTopics(reading, setup.topics);
  const glimpses = await glimpse(reading, topics, signal);
  const { lidars, findings } = nameFrames(setup.topics?.length ? glimpses : bestTargetFirst(glimpses));
  const robot = await readRobot(source, glimpses[0] ?? { logTimeNs: windowOf(reading).startNs }, urdf);
  const onStretch = source.topics.some(({ name }) => STRETCH.rawTopics.includes(name));
  const derived = names.filter((name) => onStretch && STRETCH.derivedTopics.includes(name));
  return {
    ...reading,
    lidars,
    robot,
    silent: names
      .filter((name) => !lidars.some(({ topic }) => topic.name === name))
      .map((name) => silentTopic(name, reading)),
    findings: [
      ...findings,
      ...derived.map(derivedTopic),
      ...[...source.warnings, ...robot.warnings].map(sourceWarning),
    ],
  };
}

export const isStretchRig = ({ lidars }: Rig): boolean =>
  lidars.some(({ frame }) => isLeftLidar(frame) || isRightLidar(frame));

export function sensorsOf({ lidars, robot }: Rig): Sensor[] {
  return lidars.map(({ topic, frame }) => {
    const parent = robot.parentOf(frame);
    const pose = parent === undefined ? undefined : robot.pose(parent, frame);
    return { topic: topic.name, frame, ...(parent && pose && { mount: { parent, matrix: toRows(pose) } }) };
  });
}
