// Messages that only one calibration reads, and those in which captures keep records of their own.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../../src/main/formats/files';
import { createSampleReader, isMeasurementTopic } from '../../src/main/formats/kinematic/measurement';
import { encodeMessage } from '../../src/main/formats/ros/codec';
import { createScanReader } from '../../src/main/formats/ros/point-cloud';
import { readStampedPose } from '../../src/main/formats/ros/pose-messages';
import { pairTopic, readPairLog } from '../../src/main/sources/pair-log';
import { openRecording } from '../../src/main/sources/recording/open';
import { readSampleLog, sampleTopic } from '../../src/main/sources/sample-log';
import { readMark } from '../../src/main/sources/sweep-marks';
import { sweepPose } from '../../src/shared/body-shape/sweep';
import type { Target } from './targets';

const header = { stamp: { sec: 5, nanosec: 0 }, frame_id: 'base' };
const orientation = { x: 0, y: 0, z: 0, w: 1 };
const POSES = {
  'geometry_msgs/PoseStamped': { header, pose: { orientation } },
  'geometry_msgs/TransformStamped': { header, child_frame_id: 'hand', transform: { rotation: orientation } },
  'nav_msgs/Odometry': { header, child_frame_id: 'hand', pose: { pose: { orientation } } },
};
const RECORDS = {
  'pair-log.json': {
    rig: { lidar: { topic: '/points', frame: 'lidar' }, radar: { topic: '/tracks', frame: 'radar' } },
    pairs: [{ lidar: [10, 1, 0], radar: [7, 1, 0] }],
    findings: [],
  },
  'sweep-mark.json': { commanded: sweepPose(() => 0.5), actual: { ...sweepPose(() => 0.25), others: { head: 1 } } },
  'arm-sample.json': {
    joints: { lift: 0.5 },
    approach: { lift: -1 },
    frame: 'camera',
    measured: [{ target: 'tip', point: [0, 0, 1] }],
  },
};

const poseFile = (type: string) => `${basename(type)}.cdr`;
const asString = (path: string) => encodeMessage('std_msgs/msg/String', { data: readFileSync(path, 'utf8') });
const sourceOf = (topic, path: string) =>
  ({
    label: path,
    topics: [topic],
    messages: () => [{ topic: topic.name, logTimeNs: 0n, data: asString(path) }],
  }) as never;

/** Two points, after an empty header. */
function livoxMessage(encoding: string) {
  const [opening, pointBytes] = encoding === 'cdr' ? [[0, 1, 0, 0], 20] : [[], 19];
  const two = [2, 0, 0, 0];
  const parts = [opening, Buffer.alloc(24), two, [0, 0, 0, 0], two, Buffer.alloc(2 * pointBytes, 0x3f)];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

export const MESSAGE_TARGETS: Record<string, Target> = {
  'livox-message': {
    samples: ['livox.cdr', 'livox.ros1'],
    async read(name) {
      const topic = { name, type: 'livox_ros_driver2/CustomMsg', encoding: name.split('.').at(-1)!, count: 1 };
      const scan = createScanReader(topic)(readFileSync(name));
      return [scan.cloud(), scan.summary(), scan.records()];
    },
  },
  'pose-message': {
    samples: Object.keys(POSES).map(poseFile),
    async read(path) {
      const type = Object.keys(POSES).find((each) => poseFile(each) === basename(path))!;
      try {
        return readStampedPose(readFileSync(path), { type, encoding: 'cdr' });
      } catch (error) {
        // Its caller names the file.
        throw error.constructor === Error ? fileError(path, error) : error;
      }
    },
  },
  'pr2-message': {
    samples: ['RobotMeasurement.ros1', 'RobotMeasurement.msg'],
    async read(name) {
      const [data, text] = ['ros1', 'msg'].map((form) => readFileSync(join(dirname(name), `RobotMeasurement.${form}`)));
      const definition = { encoding: 'ros1msg', text: text.toString() };
      const type = 'calibration_msgs/RobotMeasurement';
      return createSampleReader({ name, type, encoding: 'ros1', count: 1, definition })(data);
    },
  },
  'pair-log': { samples: ['pair-log.json'], read: (path) => readPairLog(sourceOf(pairTopic(), path)) },
  'sweep-mark': { samples: ['sweep-mark.json'], read: async (path) => readMark(asString(path), path) },
  'arm-log': { samples: ['arm-sample.json'], read: (path) => readSampleLog(sourceOf(sampleTopic(1), path), []).next() },
};

/** `data` is the folder of public data. */
export async function writeMessageSamples(folder: string, data: string) {
  const write = (name: string, content: string | Uint8Array) => writeFileSync(join(folder, name), content);
  for (const encoding of ['cdr', 'ros1']) write(`livox.${encoding}`, livoxMessage(encoding));
  for (const [type, message] of Object.entries(POSES)) write(poseFile(type), encodeMessage(type, message));
  for (const [name, record] of Object.entries(RECORDS)) write(name, JSON.stringify(record));
  const source = await openRecording(join(data, 'kinematic/pr2-bag/cal_measurements_44.bag'));
  const { name, definition } = source.topics.find(isMeasurementTopic)!;
  write('RobotMeasurement.msg', definition!.text.replace(/ *#.*\n(\s*\n)*/g, '\n'));
  for await (const message of source.messages({ topics: [name] })) write('RobotMeasurement.ros1', message.data);
  await source.close();
}
