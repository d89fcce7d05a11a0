import { InputError } from '../../../shared/errors';
import type { Sensor } from '../../../shared/project';
import type { Finding } from '../../../shared/result';
import { arrange, type Shot } from '../../calibrations/arm/arrange';
import type { ArmData } from '../../calibrations/arm/data';
import { createCalibrationDataReader, isCalibrationData } from '../../formats/arm/calibration-data';
import type { Topic } from '../../formats/recording';
import { topicRole } from '../../formats/ros/codec';
import { isImageTopic } from '../../formats/ros/image';
import { readString } from '../../formats/ros/robot-messages';
import type { TaskContext } from '../../jobs/job';
import type { Robot } from '../../robot/model';
import { parseUrdf } from '../../robot/urdf';
import { hasSampleLog, readSampleLog, SAMPLE_TOPIC, sampleTopic } from '../../sources/sample-log';
import type { Source } from '../../sources/source';
import { windowOf } from '../span';
import type { Reading, Request } from '../workflow';
import { givenSteps, importedShot } from './imported';
import { sight } from './sight';
import { openStills, type Stills } from './stills';
import { loadMeshes } from './surfaces';

export interface Described {
  text: string;
  robot: Robot;
}

export interface Inputs {
  urdf: Described;
  data: ArmData;
  /** How many samples there are, which is more than were read where a limit was set. */
  count: number;
  /** That of the first sample's image or measurement. */
  frame: string;
  hasImages: boolean;
  sensors: Sensor[];
  findings: Finding[];
}

export const descriptionTopics = ({ topics }: Source): Topic[] =>
  topics.filter((topic) => topicRole(topic) === 'description');

/** The given description, or else the first that a source holds. */
export async function readUrdf(sources: readonly Source[], { urdf }: Pick<Request, 'urdf'>): Promise<Described> {
  if (urdf) return { text: urdf.text, robot: parseUrdf(urdf.text, urdf.fileName) };
  for (const source of sources) {
    for (const { name, encoding } of descriptionTopics(source)) {
      for await (const { data } of source.messages({ topics: [name] })) {
        const text = readString(data, encoding);
        return { text, robot: parseUrdf(text, `${source.label}: ${name}`) };
      }
    }
  }
  throw new InputError(
    `${sources[0].label} holds no description of the robot. Import its URDF, or give it with --urdf.`,
  );
}

/** Those that a capture or a table lists, or else one for each time that the robot stood still. */
export async function openSamples(reading: Reading, robot: Robot, request: Request<'arm'>): Promise<Stills> {
  const { source } = reading;
  if (!hasSampleLog(source)) return openStills(reading, robot, request);
  const images = source.topics.filter(isImageTopic);
  const count = source.topics.find(({ name }) => name === SAMPLE_TOPIC)?.count ?? 0;
  return {
    topic: images.at(0) ?? sampleTopic(count),
    count,
    take: () => readSampleLog(source, images, windowOf(reading)),
  };
}

export async function readShots(
  reading: Reading,
  robot: Robot,
  request: Request<'arm'>,
  { progress, signal }: Pick<TaskContext, 'progress' | 'signal'>,
  limit?: number,
): Promise<{ topic: Topic; count: number; frame?: string; shots: Shot[]; findings?: Finding[] }> {
  const shots: Shot[] = [];
  let frame: string | undefined;
  const topic = reading.source.topics.find(isCalibrationData);
  if (topic) {
    const { recipe } = request.setup;
    const [read, meshes] = [createCalibrationDataReader(topic), await loadMeshes(robot, recipe, request.urdf)];
    for await (const { data } of reading.source.messages({ topics: [topic.name], ...windowOf(reading) }))
      shots.push(importedShot(read(data), robot, meshes, recipe));
    return { topic, count: shots.length, shots, findings: meshes.findings };
  }
  if (request.setup.recipe)
    throw new InputError(
      `${request.setup.recipe.name} is for robot_calibration's bags, and ${reading.source.label} has no CalibrationData.`,
    );
  const samples = await openSamples(reading, robot, request);
  for await (const taken of samples.take(limit)) {
    signal?.throwIfAborted();
    progress(shots.length / Math.min(samples.count, limit ?? Infinity), 'Finding the target');
    const { joints, approach, sightings } = await sight(taken, robot, request);
    shots.push({ joints, approach, sightings });
    frame ??= taken.record.frame;
  }
  return { ...samples, frame, shots };
}

export function dataOf(robot: Robot, shots: readonly Shot[], { setup }: Pick<Request<'arm'>, 'setup'>): ArmData {
  const { free, hold, exclude, recipe } = setup;
  return {
    robot,
    samples: arrange(robot, shots, recipe ? {} : setup),
    free,
    hold,
    exclude,
    given: recipe && givenSteps(recipe),
  };
}

export async function readInputs(
  readings: readonly Reading[],
  request: Request<'arm'>,
  context: Pick<TaskContext, 'progress' | 'signal'>,
  limit?: number,
): Promise<Inputs> {
  const urdf = await readUrdf(
    readings.map(({ source }) => source),
    request,
  );
  const parts: Awaited<ReturnType<typeof readShots>>[] = [];
  for (const reading of readings) parts.push(await readShots(reading, urdf.robot, request, context, limit));
  const all = dataOf(
    urdf.robot,
    parts.flatMap(({ shots }) => shots),
    request,
  );
  const end =
    all.samples.length - (request.setup.validateLast && parts.length > 1 ? parts[parts.length - 1].shots.length : 0);
  const data = { ...all, samples: all.samples.slice(0, end), validation: all.samples.slice(end) };
  const frames = new Set(data.samples.flatMap(({ views }) => views.map(({ sensor }) => sensor.name)));
  const notes = readings
    .flatMap(({ source }) => source.warnings)
    .map((message): Finding => ({ code: 'source-warning', severity: 'note', message, advice: 'The rest is used.' }));
  return {
    urdf,
    data,
    count: parts.reduce((total, { count }) => total + count, 0),
    frame: parts[0].frame ?? 'camera_optical_frame',
    hasImages: isImageTopic(parts[0].topic),
    sensors: Array.from(frames, (frame) => ({ topic: parts[0].topic.name, frame })),
    findings: [...(request.setup.recipe?.findings ?? []), ...(parts[0].findings ?? []), ...notes],
  };
}
