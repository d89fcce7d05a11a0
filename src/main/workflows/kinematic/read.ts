import { InputError } from '../../../shared/errors';
import type { KinematicConfig } from '../../../shared/kinematic-config';
import type { Sample } from '../../../shared/kinematic-samples';
import type { Sensor } from '../../../shared/project';
import type { Finding } from '../../../shared/result';
import type { KinematicData } from '../../calibrations/kinematic/prepare';
import { createSampleReader, isMeasurementTopic } from '../../formats/kinematic/measurement';
import type { Topic } from '../../formats/recording';
import { topicRole } from '../../formats/ros/codec';
import { readString } from '../../formats/ros/robot-messages';
import type { Robot } from '../../robot/model';
import { parseUrdf } from '../../robot/urdf';
import type { Source } from '../../sources/source';
import { windowOf } from '../span';
import type { Reading, Request } from '../workflow';

const MAX_SAMPLES = 20_000;

export interface Urdf {
  text: string;
  robot: Robot;
}

export interface Inputs {
  data: KinematicData;
  urdf?: Urdf;
  sensors: Sensor[];
  findings: Finding[];
}

export function measurementTopics(source: Source): Topic[] {
  const topics = source.topics.filter(isMeasurementTopic);
  if (topics.length) return topics;
  throw new InputError(
    `${source.label} has no calibration_msgs/RobotMeasurement topic, so it holds no calibration samples.`,
  );
}

export const descriptionTopics = (source: Source): Topic[] =>
  source.topics.filter((topic) => topicRole(topic) === 'description');

async function readSamples(reading: Reading, signal?: AbortSignal): Promise<Sample[]> {
  const { source } = reading;
  const readers = new Map(measurementTopics(source).map((topic) => [topic.name, createSampleReader(topic)]));
  const samples: Sample[] = [];
  for await (const { topic, data } of source.messages({ topics: [...readers.keys()], ...windowOf(reading) })) {
    signal?.throwIfAborted();
    const read = readers.get(topic);
    if (read && samples.push(read(data)) > MAX_SAMPLES) {
      throw new InputError(`${source.label} has more than the limit of ${MAX_SAMPLES} samples.`);
    }
  }
  return samples;
}

async function recordedUrdf(source: Source): Promise<Request['urdf']> {
  const [topic] = descriptionTopics(source);
  let text: string | undefined;
  for await (const { data } of topic ? source.messages({ topics: [topic.name] }) : [])
    text = readString(data, topic.encoding);
  return text ? { text, fileName: `${source.label}, ${topic.name}` } : undefined;
}

/** A DH system needs the URDF only for the export, so one that the bag spoilt does not stop it. */
async function urdfOf(
  source: Source,
  request: Request<'kinematic'>,
  config: KinematicConfig,
  findings: Finding[],
): Promise<Urdf | undefined> {
  const given = request.urdf ?? (await recordedUrdf(source));
  try {
    return given && { text: given.text, robot: parseUrdf(given.text, given.fileName) };
  } catch (error) {
    if (request.urdf || config.geometry.era === 'urdf' || !(error instanceof InputError)) throw error;
    findings.push({
      code: 'unusable-urdf',
      severity: 'note',
      message: error.message,
      advice: "Give the robot's URDF.",
    });
    return undefined;
  }
}

export async function readInputs(
  readings: readonly Reading[],
  request: Request<'kinematic'>,
  signal?: AbortSignal,
): Promise<Inputs> {
  const { config, exclude, validateLast } = request.setup;
  if (!config) throw new InputError('There is no configuration yet. Import the launch file that lists the steps.');
  const sets: Sample[][] = [];
  for (const reading of readings) sets.push(await readSamples(reading, signal));
  const validation = validateLast && sets.length > 1 ? sets.pop() : undefined;
  const findings = readings.flatMap(({ source }) =>
    source.warnings.map((message): Finding => ({
      code: 'damaged-recording',
      severity: 'note',
      message,
      advice: 'The samples that could be read are used.',
    })),
  );
  const urdf = await urdfOf(readings[0].source, request, config, findings);
  const samples = sets.flat();
  const frames = new Map(samples.flatMap(({ cameras }) => cameras.map(({ id, info }) => [id, info.frame])));
  const [{ name: topic }] = measurementTopics(readings[0].source);
  const sensors = Array.from(new Set(frames.values()), (frame) => ({ topic, frame }));
  return { data: { config, samples, validation, exclude, robot: urdf?.robot }, urdf, sensors, findings };
}
