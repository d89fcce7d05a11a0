import { stat } from 'node:fs/promises';
import { InputError } from '../../shared/errors';
import { cloudFormatOf, readStoredCloud, SNIFF_BYTES } from '../formats/clouds/read';
import { summarisePoints, type PointSummary } from '../formats/clouds/table';
import type { DescriptionOptions } from '../formats/description/read';
import { withFile } from '../formats/files';
import type { Topic } from '../formats/recording';
import { topicProblem, topicRole, type TopicRole } from '../formats/ros/codec';
import { createScanReader } from '../formats/ros/point-cloud';
import { decodeAnyText } from '../formats/text';
import type { Joint } from '../robot/model';
import { parseUrdf } from '../robot/urdf';
import { isFolderMetadata, openRecording } from './recording/open';
import { looksLikeRecording } from './recording/part';
import type { Source } from './source';

export interface CloudDescription extends PointSummary {
  fields: string[];
}

export interface TopicDescription {
  name: string;
  type: string;
  count: number;
  /** Over the whole recording. Null for a topic with fewer than two messages. */
  rateHz: number | null;
  role: TopicRole;
  /** Why the topic cannot be used. */
  problem?: string;
  /** The first cloud of a cloud topic. */
  first?: CloudDescription & { frame: string };
}

export interface RecordingDescription {
  simulated: boolean;
  /** Log times in decimal, because JSON numbers cannot hold them. */
  startNs: string;
  endNs: string;
  durationS: number;
  topics: TopicDescription[];
  warnings: string[];
}

export interface RobotDescription {
  name: string;
  root: string;
  links: string[];
  joints: Pick<Joint, 'name' | 'type' | 'parent' | 'child'>[];
  /** Names each mesh that is missing or damaged. */
  warnings: string[];
}

export type Description =
  | ({ kind: 'cloud' } & CloudDescription)
  | ({ kind: 'recording' } & RecordingDescription)
  | ({ kind: 'robot' } & RobotDescription);

/** By content where the format has a signature. Otherwise by name, so that the right reader says what is wrong. */
export async function inputKind(path: string): Promise<Description['kind']> {
  if ((await stat(path).catch(() => undefined))?.isDirectory()) return 'recording';
  const head = await withFile(path, (file) => file.read(0, SNIFF_BYTES));
  if (looksLikeRecording(head) || isFolderMetadata(path)) return 'recording';
  if (/^\s*<[?!a-z]/i.test(decodeAnyText(head)) && !/\.bin$/i.test(path)) return 'robot';
  if (cloudFormatOf(head, path) || /\.(pcd|ply)$/i.test(path)) return 'cloud';
  if (/\.(mcap|db3|bag|zstd)$/i.test(path)) return 'recording';
  if (/\.(urdf|xacro)$/i.test(path)) return 'robot';
  throw new InputError(`${path}: is not a cloud (PCD, PLY, KITTI .bin), a recording (MCAP, db3, ROS 1 bag) or a URDF`);
}

async function describeFirstScan(source: Source, topic: Topic): Promise<Pick<TopicDescription, 'first' | 'problem'>> {
  try {
    for await (const { data } of source.messages({ topics: [topic.name] })) {
      const scan = createScanReader(topic)(data);
      return { first: { frame: scan.frame, ...scan.summary(), fields: scan.fields } };
    }
    return {};
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.message.replace(`${topic.name}: `, '') };
  }
}

export async function describeSource(source: Source): Promise<RecordingDescription> {
  const durationS = Number(source.endNs - source.startNs) / 1e9;
  const topics: TopicDescription[] = [];
  for (const topic of source.topics) {
    const { name, type, count } = topic;
    const [role, problem] = [topicRole(topic), topicProblem(topic)];
    const rateHz = count > 1 && durationS > 0 ? (count - 1) / durationS : null;
    const scan = role === 'cloud' && count > 0 ? await describeFirstScan(source, topic) : {};
    topics.push({ name, type, count, rateHz, role, ...(problem && { problem }), ...scan });
  }
  const [startNs, endNs] = [String(source.startNs), String(source.endNs)];
  return { simulated: source.simulated, startNs, endNs, durationS, topics, warnings: [...source.warnings] };
}

async function describeRobot(path: string, options?: DescriptionOptions): Promise<RobotDescription> {
  const { readDescription } = await import('../formats/description/read');
  const { loadParts } = await import('../formats/description/meshes');
  const description = await readDescription(path, options);
  const robot = parseUrdf(description.text, path);
  const { name, root, links, joints } = robot;
  const loaded = [await loadParts(robot, description, ['collision']), await loadParts(robot, description, ['visual'])];
  return {
    name,
    root,
    links: links.map((link) => link.name),
    joints: joints.map(({ name, type, parent, child }) => ({ name, type, parent, child })),
    warnings: [...new Set(loaded.flatMap(({ problems }) => problems))],
  };
}

/** What a cloud file, a recording or a URDF holds, as plain JSON. */
export async function describePath(path: string, options?: DescriptionOptions): Promise<Description> {
  const kind = await inputKind(path);
  if (kind === 'robot') return { kind, ...(await describeRobot(path, options)) };
  if (kind === 'cloud') {
    const { table, names } = await readStoredCloud(path);
    return { kind, ...summarisePoints(table), fields: names };
  }
  const source = await openRecording(path);
  try {
    return { kind, ...(await describeSource(source)) };
  } finally {
    await source.close();
  }
}
