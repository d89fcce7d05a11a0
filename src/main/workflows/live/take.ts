import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../shared/errors';
import { POSE_TYPE } from '../../../shared/hand-eye';
import type { Take } from '../../../shared/source';
import { CancelledError, type JobOptions } from '../../jobs/job';
import type { LiveSource } from '../../sources/ros/live/live-source';
import { recordLive, type Recorded } from '../../sources/ros/live/record';
import { explainSilence } from '../../sources/ros/live/silence';
import { lidarTopics } from '../lidar-topics';

const LIGHT_SENSOR = /^(radar_msgs\/|sensor_msgs\/msg\/(LaserScan|CameraInfo)$)/;
const IMAGE = /^sensor_msgs\/msg\/(Compressed)?Image$/;
const RECORDING_SHARE = 0.8;

const stringsIn = (value: unknown): unknown[] =>
  value && typeof value === 'object' ? Object.values(value).flatMap(stringsIn) : [value];

/** The sensors' topics and the robot's. Heavy ones that a calibration would not pick by itself come only if `setup` names them. */
export function takeTopics(source: LiveSource, setup: object = {}): string[] {
  const readable = source.link.topics().filter(({ definition }) => definition);
  const lidars = lidarTopics(readable);
  const named = new Set([...lidars, ...stringsIn(setup), ...source.robotTopics()]);
  const isSensor = (type: string): boolean =>
    LIGHT_SENSOR.test(type) || POSE_TYPE.test(type) || (lidars.length === 0 && IMAGE.test(type));
  return readable.filter(({ name, type }) => named.has(name) || isSensor(type)).map(({ name }) => name);
}

/** The sensors that a take would hold. Most are not subscribed until one is made, so they show only in the graph. */
export function sensorTopics(source: LiveSource): string[] {
  const ofRobot = source.robotTopics();
  return takeTopics(source).filter((name) => !ofRobot.includes(name));
}

export function refuseSilence(source: LiveSource): never {
  const [why] = explainSilence(source);
  throw new InputError(why ? `${why.message} ${why.advice}` : `No sensor data arrives on ${source.label}.`);
}

export interface LiveTake extends JobOptions {
  durationS: number;
  setup: object;
  onRecorded?: (recorded: Recorded) => void;
}

/** Records the next seconds to a scratch file, which any workflow then reads as it reads a recording. */
export async function withLiveTake<T>(
  source: LiveSource,
  live: LiveTake,
  use: (take: Take, options: JobOptions) => Promise<T>,
): Promise<T> {
  const { durationS, setup, onRecorded, signal, onProgress, threads } = live;
  const topics = takeTopics(source, setup);
  if (topics.length === 0) refuseSilence(source);
  const folder = await mkdtemp(join(tmpdir(), 'boresight-live-'));
  try {
    // The file's name becomes the capture's label.
    const path = join(folder, source.label);
    const recorded = await recordLive(source, path, {
      topics,
      durationS,
      signal,
      asTake: true,
      onProgress: (seconds) =>
        onProgress?.({
          fraction: RECORDING_SHARE * Math.min(1, seconds / durationS),
          stage: 'Recording',
          secondsLeft: Math.max(0, durationS - seconds),
        }),
    });
    if (signal?.aborted) throw new CancelledError();
    if (recorded.interruptions.length > 0 && recorded.durationS === 0) refuseSilence(source);
    onRecorded?.(recorded);
    const onRest: JobOptions['onProgress'] = (progress) =>
      onProgress?.({ ...progress, fraction: RECORDING_SHARE + (1 - RECORDING_SHARE) * progress.fraction });
    return await use({ source: { kind: 'recording', path } }, { signal, threads, onProgress: onRest });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
