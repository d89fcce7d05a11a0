import { basename, resolve } from 'node:path';
import { InputError } from '../../shared/errors';
import { holdsPosePairs, parsePosePairs, parsePoseTable, type PoseRow } from '../formats/pose-stream';
import { standardTopic } from '../formats/ros/codec';
import { encodeStampedPose, POSE_STAMPED } from '../formats/ros/pose-messages';
import { readTextFile } from '../formats/text';
import type { Source } from './source';

const TOPICS = ['/hand_pose', '/camera_pose'];

/** `side` is 0 for the hand's poses and 1 for the camera's. */
async function readSide(paths: readonly string[], side: number): Promise<PoseRow[]> {
  const path = paths[side] ?? paths[0];
  const text = await readTextFile(path);
  if (holdsPosePairs(text)) return parsePosePairs(text, path)[side];
  const rows = parsePoseTable(text, path);
  if (rows.length === 0) throw new InputError(`${path}: holds no poses`);
  if (new Set(paths.map((each) => resolve(each))).size === 1)
    throw new InputError(`${path}: holds one stream of poses; give the hand's file and then the camera's`);
  return rows;
}

/** Two files of poses, or one of pairs, as a recording. Rows keep their order, and their times are the headers' stamps. */
export async function openPoseFiles(paths: readonly string[]): Promise<Source> {
  const sides = [await readSide(paths, 0), await readSide(paths, 1)];
  const [firsts, lasts] = [0, -1].map((at) => sides.map((rows) => rows.at(at)?.timeS ?? 0));
  const shareClock = Math.max(...firsts) <= Math.min(...lasts);
  const entries = sides.flatMap((rows, side) => {
    const originS = shareClock ? Math.min(...firsts) : firsts[side];
    let elapsedS = 0;
    return rows.map(({ timeS = 0, pose }) => {
      elapsedS = Math.max(elapsedS, timeS - originS);
      return { topic: TOPICS[side], logTimeNs: BigInt(Math.round(elapsedS * 1e9)), timeS, pose };
    });
  });
  entries.sort((a, b) => Number(a.logTimeNs - b.logTimeNs));
  const lastNs = entries.at(-1)?.logTimeNs ?? 0n;
  return {
    label: [...new Set(paths)].map((path) => basename(path)).join(', '),
    simulated: false,
    topics: TOPICS.map((name, side) => standardTopic(name, POSE_STAMPED, sides[side].length)),
    startNs: 0n,
    endNs: lastNs,
    warnings: [],
    metadata: {},
    async *messages({ topics, startNs = 0n, endNs = lastNs }) {
      for (const { topic, logTimeNs, timeS, pose } of entries) {
        if (topics.includes(topic) && logTimeNs >= startNs && logTimeNs <= endNs)
          yield { topic, logTimeNs, data: encodeStampedPose(timeS, pose) };
      }
    },
    close: async () => undefined,
  };
}
