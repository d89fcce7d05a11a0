import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { messageOf } from '../../../shared/errors';
import { decompressZstdFrame, isZstd } from '../../formats/bags/compression';
import { mergeBlocks } from '../../formats/bags/merge';
import { asBuffer, fileError } from '../../formats/files';
import { SIMULATED_KEY, type RawMessage, type Topic } from '../../formats/recording';
import { shortType } from '../../formats/ros/definitions';
import type { Source } from '../source';
import { planFolder, type FolderPlan } from './folder';
import { openPart, type Part } from './part';

export const isFolderMetadata = (path: string): boolean => basename(path).toLowerCase() === 'metadata.yaml';

/** One unreadable part, such as the empty last one of a recorder that died, does not spoil the others. */
async function openParts(paths: string[], warnings: string[]): Promise<Part[]> {
  const parts: Part[] = [];
  const failures: unknown[] = [];
  for (const path of paths)
    await openPart(path).then(
      (part) => parts.push(part),
      (error) => failures.push(error),
    );
  if (parts.length === 0) throw failures[0];
  warnings.push(
    ...parts.flatMap((part) => part.warnings),
    ...failures.map((error) => `${messageOf(error)}; it is skipped.`),
  );
  return parts;
}

/** The channels of each topic. Where one name has several types, that of its busiest channel wins. */
function groupChannels(channels: Topic[], warnings: string[]): Map<string, Topic[]> {
  const groups = new Map<string, Topic[]>();
  for (const channel of channels.toSorted((a, b) => b.count - a.count)) {
    const group = groups.get(channel.name) ?? [];
    const [first = channel] = group;
    const isTf = [first, channel].every(({ type }) => /\/tfMessage$/i.test(type));
    if (first.encoding === channel.encoding && (isTf || shortType(first.type) === shortType(channel.type))) {
      group.push(channel);
    } else if (channel.count > 0) {
      warnings.push(
        `${channel.name} holds ${first.type}; its ${channel.count} messages of ${channel.type} are skipped.`,
      );
    }
    groups.set(channel.name, group);
  }
  return groups;
}

function topicOf(channels: Topic[]): Topic {
  const count = channels.reduce((sum, channel) => sum + channel.count, 0);
  return { ...(channels.find((channel) => channel.definition) ?? channels[0]), count };
}

/** rosbag2 can compress each message. CDR starts with a zero byte, so the zstd magic number cannot mislead. */
async function* expanded(
  messages: AsyncIterable<RawMessage>,
  cdrTopics: Set<string>,
  path: string,
): AsyncGenerator<RawMessage> {
  for await (const message of messages) {
    if (!isZstd(message.data) || !cdrTopics.has(message.topic)) {
      yield message;
      continue;
    }
    const data = await decompressZstdFrame(asBuffer(message.data)).catch((error: unknown) => {
      throw fileError(`${path}: a message on ${message.topic} cannot be read`, error);
    });
    yield { ...message, data };
  }
}

function joinParts(path: string, parts: Part[], plan: FolderPlan): Source {
  const groups = groupChannels(
    parts.flatMap((part) => part.channels),
    plan.warnings,
  );
  const topics = [...groups.values()].map(topicOf).sort((a, b) => (a.name < b.name ? -1 : 1));
  const cdrTopics = new Set(topics.filter((topic) => topic.encoding === 'cdr').map((topic) => topic.name));
  const blocks = parts.flatMap((part) => part.blocks);
  const metadata = parts.reduce((all, part) => ({ ...all, ...part.metadata }), plan.metadata);
  return {
    label: basename(resolve(path)),
    simulated: metadata[SIMULATED_KEY] === 'true',
    topics,
    startNs: blocks.reduce((min, { startNs }) => (startNs < min ? startNs : min), blocks[0]?.startNs ?? 0n),
    endNs: blocks.reduce((max, { endNs }) => (endNs > max ? endNs : max), 0n),
    warnings: plan.warnings,
    metadata,
    messages(query) {
      const wanted = new Set(query.topics.flatMap((name) => groups.get(name) ?? []));
      return expanded(mergeBlocks(blocks, wanted, query), cdrTopics, path);
    },
    async close() {
      await Promise.all(parts.map((part) => part.close()));
    },
  };
}

/** Opens an MCAP, db3 or ROS 1 bag file, a rosbag2 folder or a sweep folder, which its metadata.yaml may stand for. */
export async function openRecording(path: string): Promise<Source> {
  try {
    const isFolder = (await stat(path)).isDirectory();
    if (!isFolder && isFolderMetadata(path)) return await openRecording(dirname(path));
    const names = isFolder ? await readdir(path) : [];
    if (names.some((name) => /\.npz$/i.test(name)))
      return await (await import('../sweep-folder')).openSweepFolder(path, names);
    const plan = isFolder ? await planFolder(path) : { paths: [path], warnings: [], metadata: {} };
    return joinParts(path, await openParts(plan.paths, plan.warnings), plan);
  } catch (error) {
    throw fileError(path, error);
  }
}
