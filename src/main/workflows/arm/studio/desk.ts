// The heavy work behind taking samples one at a time. The window runs it in a thread of its own.
import type { Advice, Suggestion } from '../../../../shared/arm-review';
import type { ImageView } from '../../../../shared/image';
import type { SourceSpec } from '../../../../shared/source';
import type { Shot } from '../../../calibrations/arm/arrange';
import { clearanceOf } from '../../../calibrations/arm/clearance';
import type { Stance } from '../../../calibrations/arm/data';
import { PosePlanner, type PlannerOptions } from '../../../calibrations/arm/next-pose';
import { StillWatcher } from '../../../calibrations/arm/stillness';
import { loadParts } from '../../../formats/description/meshes';
import { encodeMessage, standardTopic } from '../../../formats/ros/codec';
import { taskContext } from '../../../jobs/job';
import { spreadOut } from '../../../numerics/statistics';
import { useWorkspace } from '../../../numerics/workspace';
import type { NewCapture } from '../../../project/project';
import type { Robot } from '../../../robot/model';
import { momentSource, type Moment } from '../../../sources/ros/live/moment';
import { hasSampleLog, sampleSource, type Taken } from '../../../sources/sample-log';
import { ARM_CAMERA, createArm } from '../../../sources/simulator/arm/arm';
import { ARM } from '../../../sources/simulator/arm/description';
import { imageMessage } from '../../../sources/simulator/camera';
import type { Source } from '../../../sources/source';
import { viewOf } from '../../../vision/image';
import { recordCapture } from '../../capture';
import { openSource, withReadings } from '../../sources';
import { nanosecondsOf, secondsOf } from '../../span';
import type { Request } from '../../workflow';
import { dataOf, openSamples, readShots, readUrdf, type Described } from '../read';
import { sight } from '../sight';
import { messageIn, readJoints, recordedCamera, takenFrom } from '../stills';
import { sensorTopic } from '../topics';

const MOST_CORNERS = 4000;
/** A recording is read from this long before the playhead, to learn from which side each joint came. */
const LOOK_BACK_S = 10;
const IMAGE_WITHIN_NS = 1_000_000_000n;

/** What the camera saw, and for how long the robot had stood still by then. */
export interface Glimpse {
  taken: Taken;
  stillS: number;
}

export interface Scene {
  robot: Robot;
  request: Request<'arm'>;
}

export interface Question extends PlannerOptions {
  /** Captures, and samples that are in none yet. */
  saved: SourceSpec[];
  shots: Shot[];
  count: number;
}

export class Desk {
  #open?: { key: string; source: Promise<Source> };
  /** By capture and set-up. A capture never changes. */
  readonly #shots = new Map<string, Shot[]>();

  async describe(from: SourceSpec | Moment, request: Request<'arm'>): Promise<Described> {
    return readUrdf(['kind' in from ? await this.#source(from) : momentSource(from)], request);
  }

  async glimpse(spec: SourceSpec, timeS: number, { robot, request }: Scene): Promise<Glimpse | undefined> {
    const source = await this.#source(spec);
    const atNs = source.startNs + nanosecondsOf(timeS);
    if (hasSampleLog(source)) {
      const { value } = await (
        await openSamples(
          {
            source,
            span: { startS: Math.max(0, Math.floor(Math.min(timeS, secondsOf(source.endNs - source.startNs)))) },
          },
          robot,
          request,
        )
      )
        .take()
        .next();
      return value && { taken: value, stillS: Infinity };
    }
    const topic = sensorTopic(source.topics, source.label, request.setup.topic);
    const readings = await readJoints(source, {
      startNs: atNs - nanosecondsOf(LOOK_BACK_S),
      endNs: atNs + IMAGE_WITHIN_NS,
    });
    const message = await messageIn(source, topic, {
      startNs: atNs - IMAGE_WITHIN_NS,
      atNs,
      endNs: atNs + IMAGE_WITHIN_NS,
    });
    if (!message || readings.length === 0) return undefined;
    const watcher = new StillWatcher(robot, request.settings);
    for (const reading of readings.filter((each, at) => !at || each.atNs <= message.logTimeNs))
      watcher.add(reading.atNs, reading.positions);
    const taken = takenFrom(watcher.stance(), topic, message.data, await recordedCamera(source, topic));
    return { taken, stillS: secondsOf(message.logTimeNs - (watcher.sinceNs ?? atNs)) };
  }

  /** By the demo arm's camera. */
  async photograph(seed: number, stance: Stance): Promise<Taken> {
    const topic = standardTopic(ARM.topic, 'sensor_msgs/msg/Image', 1);
    const image = await createArm({ seed }).photograph(stance.joints, stance.approach);
    return takenFrom(stance, topic, encodeMessage(topic.type, imageMessage(image, 0n, ARM.frame)), ARM_CAMERA);
  }

  async look(taken: Taken, { robot, request }: Scene): Promise<{ shot: Shot; view?: ImageView }> {
    const { picture, ...shot } = await sight(taken, robot, request);
    return { shot, view: picture && viewOf(picture.image, picture.detections) };
  }

  async advise({ saved, shots, count, ...options }: Question, scene: Scene): Promise<Advice & { poses: Suggestion[] }> {
    const { robot, request } = scene;
    const all: Shot[] = [];
    for (const source of saved) all.push(...(await this.#savedShots(source, scene)));
    const data = dataOf(robot, [...all, ...shots], request);
    const seen = data.samples.filter(({ index, views }) => views.length && !data.exclude?.includes(index));
    const pixels = seen.flatMap(({ views }) =>
      views.flatMap(({ measurement }) => (measurement.kind === 'pixels' ? measurement.pixels : [])),
    );
    const advice = { samples: seen.length, corners: spreadOut(pixels, MOST_CORNERS), poses: [] };
    if (seen.length === 0) return advice;
    const planner = new PosePlanner(data, request.settings, options);
    const coverage = planner.coverage();
    const { parts } = await loadParts(robot, request.urdf ?? { folder: undefined }, ['collision', 'visual']);
    const present = options.from ?? seen[seen.length - 1].joints;
    const poses = useWorkspace((workspace) =>
      planner.suggest(count, clearanceOf(workspace, planner.plan, planner.state.values, parts, present)),
    );
    return { ...advice, coverage, poses, next: poses.at(0) };
  }

  save(
    taken: Taken[],
    named: Parameters<typeof sampleSource>[1],
    request: Request<'arm'>,
    path: string,
  ): Promise<NewCapture> {
    return recordCapture('arm', { source: sampleSource(taken, named) }, request, path, taskContext({}));
  }

  async close(): Promise<void> {
    const source = await this.#open?.source.catch(() => undefined);
    this.#open = undefined;
    await source?.close();
  }

  async #source(spec: SourceSpec): Promise<Source> {
    const key = JSON.stringify(spec);
    if (this.#open?.key !== key) await this.close();
    return (this.#open ??= { key, source: openSource(spec) }).source;
  }

  async #savedShots(source: SourceSpec, { robot, request }: Scene): Promise<Shot[]> {
    const { target, markers, camera, recipe } = request.setup;
    const key = JSON.stringify([source, target, markers, camera, recipe, request.basis]);
    const read = (): Promise<{ shots: Shot[] }> =>
      withReadings([{ source }], ([reading]) => readShots(reading, robot, request, taskContext({})));
    const shots = this.#shots.get(key) ?? (await read()).shots;
    this.#shots.set(key, shots);
    return shots;
  }
}
