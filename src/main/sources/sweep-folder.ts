import { basename, join, resolve } from 'node:path';
import { jointsFromAxes, STRETCH4_JOINTS } from '../../shared/body-shape/sweep';
import { InputError } from '../../shared/errors';
import { BASE_FOOTPRINT } from '../../shared/frames';
import { parseSweepMetadata } from '../formats/body-shape/metadata';
import { NpzReader } from '../formats/body-shape/npz';
import type { MessageQuery, RawMessage } from '../formats/recording';
import { encodeMessage, standardTopic } from '../formats/ros/codec';
import { readTextFile } from '../formats/text';
import { CLOUD_TYPE, xyzCloudMessage } from './cloud-message';
import { headerOf } from './simulator/streams';
import type { Source } from './source';
import { MARK_TOPIC, markMessage, markTopic } from './sweep-marks';

const [CLOUD_TOPIC, JOINT_TOPIC, JOINT_TYPE] = ['/lidar_points', '/joint_states', 'sensor_msgs/msg/JointState'];
/** The files have no times, so the samples are set a second apart. */
const timeOf = (index: number): bigint => BigInt(index + 1) * 1_000_000_000n;
/** Unpacking takes most of the time, and Node has four threads for it. */
const MAX_AHEAD = 3;

/** A folder of Hello Robot's body-shape collector, as a recording. `names` are its files. */
export async function openSweepFolder(folder: string, names: readonly string[]): Promise<Source> {
  const pathOf = (file: string): string | undefined => {
    const name = names.includes(file) ? file : names.find((each) => each.toLowerCase() === file.toLowerCase());
    return name && join(folder, name);
  };
  const metadata = pathOf('metadata.yaml');
  if (!metadata)
    throw new InputError(
      `${folder}: has no metadata.yaml, which the collector writes only after the last pose, so the poses of its scans are not known`,
    );
  const listed = parseSweepMetadata(await readTextFile(metadata), metadata);
  const missing = listed.filter(({ file }) => !pathOf(file)).map(({ file }) => file);
  const samples = listed
    .flatMap(({ file, ...mark }) => (pathOf(file) ? [{ path: pathOf(file) ?? '', mark }] : []))
    .map((sample, index) => ({ ...sample, logTimeNs: timeOf(index) }));
  if (samples.length === 0) throw new InputError(`${metadata}: none of the files that it lists is there`);

  async function* messages({ topics, startNs = 0n, endNs, threads = 1 }: MessageQuery): AsyncGenerator<RawMessage> {
    const wanted = samples.filter(({ logTimeNs }) => logTimeNs >= startNs && logTimeNs <= (endNs ?? logTimeNs));
    const ahead = Math.min(MAX_AHEAD, threads);
    const readers = Array.from({ length: ahead + 1 }, () => new NpzReader(threads > 1));
    const reading: Promise<Float32Array>[] = [];
    for (const [index, { mark, logTimeNs }] of wanted.entries()) {
      if (topics.includes(MARK_TOPIC)) yield markMessage(mark, logTimeNs);
      const joints = jointsFromAxes(mark.actual, STRETCH4_JOINTS);
      const state = { header: headerOf(logTimeNs), name: Object.keys(joints), position: Object.values(joints) };
      if (topics.includes(JOINT_TOPIC)) yield { topic: JOINT_TOPIC, logTimeNs, data: encodeMessage(JOINT_TYPE, state) };
      if (!topics.includes(CLOUD_TOPIC)) continue;
      for (const { path } of wanted.slice(index + reading.length, index + ahead + 1)) {
        // A failure is reported when its turn comes.
        void reading[reading.push(readers[(index + reading.length) % readers.length].points(path)) - 1].catch(
          () => undefined,
        );
      }
      const xyz = (await reading.shift()) ?? new Float32Array();
      yield { topic: CLOUD_TOPIC, logTimeNs, data: xyzCloudMessage(xyz, logTimeNs, BASE_FOOTPRINT) };
    }
  }
  const count = samples.length;
  return {
    label: basename(resolve(folder)),
    simulated: false,
    topics: [
      markTopic(count),
      standardTopic(JOINT_TOPIC, JOINT_TYPE, count),
      standardTopic(CLOUD_TOPIC, CLOUD_TYPE, count),
    ],
    startNs: timeOf(0),
    endNs: timeOf(count - 1),
    warnings: missing.length
      ? [`${missing.length} of the ${listed.length} files that metadata.yaml lists are missing, such as ${missing[0]}.`]
      : [],
    metadata: {},
    messages,
    close: async () => undefined,
  };
}
