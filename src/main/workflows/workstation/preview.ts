import type { Cloud } from '../../../shared/cloud';
import { InputError } from '../../../shared/errors';
import { BASE_FOOTPRINT, BASE_LINK } from '../../../shared/frames';
import type { Snapshot, SnapshotQuery, SourceView } from '../../../shared/ipc/source';
import { compose, IDENTITY, type Pose } from '../../../shared/pose';
import type { RobotModel } from '../../../shared/robot/posed';
import { ZERO } from '../../../shared/vector';
import type { Topic } from '../../formats/recording';
import { createFilterableReader, isLaserScan } from '../../formats/ros/filterable';
import { createScanReader } from '../../formats/ros/point-cloud';
import { taskContext } from '../../jobs/job';
import { placeReturns } from '../../numerics/place-returns';
import { describeSource } from '../../sources/describe';
import type { Source } from '../../sources/source';
import { isCloudTopic, lidarTopics } from '../lidar-topics';
import { openRig } from '../lidars/rig';
import { readRobot, robotTopics, type Robot } from '../robot';
import { keptRobotModel } from '../robot-model';
import type { FilterRequest } from '../self-filter/write';
import { nanosecondsOf, secondsOf } from '../span';
import type { Request } from '../workflow';
import { listFrames } from './frame-list';
import { thinCloud } from './thin';

/** Reading the joints costs more than a scan does, so playback moves the robot only this often. */
const ROBOT_STEP_NS = 100_000_000n;

export type Description = Omit<SourceView, 'serial'>;

/** With a filter, the points come in its picture and not in the clouds. */
export type PreviewQuery = SnapshotQuery & { filterRequest?: FilterRequest };

interface ThinScan {
  topic: string;
  frame: string;
  xyz: Float32Array;
  stampNs: bigint;
  logTimeNs: bigint;
}

function laserScanIn(topic: Topic, data: Uint8Array): { frame: string; stampNs: bigint; cloud(): Cloud } {
  const { frame, stampNs, points } = createFilterableReader(topic)(data);
  const { xyz } = placeReturns(points, IDENTITY);
  return { frame, stampNs, cloud: () => ({ count: xyz.length / 3, xyz, origin: ZERO }) };
}

/** The lidars in the order that a solve would take them, with those that are missing at the end. */
async function defaultLidars(source: Source): Promise<string[]> {
  const expected = lidarTopics(source.topics);
  try {
    const { lidars } = await openRig({ source }, { setup: {} }, taskContext({}));
    const found = lidars.map(({ topic }) => topic.name);
    return found.length > 1 ? found : expected;
  } catch (error) {
    if (error instanceof InputError) return expected;
    throw error;
  }
}

/** What the window shows of one source. It decodes, so it lives in a worker. */
export class Preview {
  readonly #source: Source;
  readonly #urdf: Request['urdf'];
  #lidarTopics?: Promise<string[]>;
  #robot?: { step: bigint; robot: Robot };

  constructor(source: Source, urdf: Request['urdf']) {
    this.#source = source;
    this.#urdf = urdf;
  }

  /** Of live data a moment later. The robot's meshes are not read again. */
  later(source: Source): Preview {
    return new Preview(source, this.#urdf);
  }

  get #durationS(): number {
    return secondsOf(this.#source.endNs - this.#source.startNs);
  }

  async describe(): Promise<Description> {
    const { label, startNs } = this.#source;
    const { simulated, durationS, topics, warnings } = await describeSource(this.#source);
    const robot = await this.#robotAt({ logTimeNs: startNs });
    return {
      label,
      simulated,
      durationS,
      warnings: [...warnings, ...robot.warnings, ...((await this.#modelOf(robot))?.problems ?? [])],
      topics: topics.map(({ name, type, count, rateHz, role, problem }) => ({
        name,
        type,
        count,
        rateHz,
        problem,
        isCloud: role === 'cloud' && !problem,
      })),
      lidarTopics: await this.#lidars(),
      frames: listFrames(robot.edges),
      hasDescription: robot.edges.urdf.length > 0,
    };
  }

  async snapshot(query: PreviewQuery): Promise<Snapshot> {
    const lidars = await this.#lidars();
    const scans = await this.#scansAt(query.filterRequest ? { ...query, pointBudget: 1 } : query);
    const lead = scans.find(({ topic }) => topic === lidars[0]) ?? scans.at(0);
    const robot = await this.#robotAt(lead ?? { logTimeNs: this.#source.startNs + nanosecondsOf(query.timeS) });
    const anchor = lead?.frame ?? robot.described?.model.root ?? BASE_LINK;
    const frame = [BASE_FOOTPRINT, BASE_LINK].find((base) => robot.pose(base, anchor)) ?? anchor;
    // Hung from the first lidar, each account places the others even if it does not reach the robot's base.
    const T_frame_lead = (lead && robot.pose(frame, lead.frame)) ?? IDENTITY;
    const poseBy = (account: 'tf' | 'urdf', scan: ThinScan): Pose | undefined => {
      const T_lead_scan = lead && robot.pose(lead.frame, scan.frame, account);
      return T_lead_scan && compose(T_frame_lead, T_lead_scan);
    };
    const clouds = scans.map((scan) => ({
      topic: scan.topic,
      frame: scan.frame,
      xyz: scan.xyz,
      tf: poseBy('tf', scan),
      urdf: poseBy('urdf', scan),
    }));
    const [model, stance] = [await this.#modelOf(robot), robot.stanceIn(frame)];
    const posed = model &&
      stance && { ...stance, model: model.id === query.knownModel ? { ...model, urdf: '', parts: [] } : model };
    const filtered =
      query.filterRequest &&
      (await (await import('../self-filter/picture')).filterPicture(this.#source, query.filterRequest, query));
    return { frame, clouds, lidarTopics: lidars, joints: robot.joints, posed, filtered };
  }

  close(): Promise<void> {
    return this.#source.close();
  }

  async #modelOf({ described }: Robot): Promise<RobotModel | undefined> {
    return described && keptRobotModel(described.description, 'drawing');
  }

  #lidars(): Promise<string[]> {
    return (this.#lidarTopics ??= defaultLidars(this.#source));
  }

  async #robotAt(at: { logTimeNs: bigint; stampNs?: bigint }): Promise<Robot> {
    const step = robotTopics(this.#source.topics).streamed.length ? at.logTimeNs / ROBOT_STEP_NS : 0n;
    if (this.#robot?.step !== step) this.#robot = { step, robot: await readRobot(this.#source, at, this.#urdf) };
    return this.#robot.robot;
  }

  /** One topic that cannot be decoded must not hide the others; the description names it. */
  async #scansAt({ timeS, pointBudget }: SnapshotQuery): Promise<ThinScan[]> {
    const lidars = await this.#lidars();
    const rank = ({ name }: Topic): number => (lidars.includes(name) ? lidars.indexOf(name) : lidars.length);
    const topics = this.#source.topics
      .filter((topic) => (isCloudTopic(topic) || isLaserScan(topic)) && topic.count > 0)
      .sort((a, b) => rank(a) - rank(b));
    const scans: ThinScan[] = [];
    for (const topic of topics) {
      try {
        const scan = await this.#scanAt(topic, timeS, pointBudget / topics.length);
        const taken = scans.some(({ frame }) => frame === scan?.frame) && lidars.includes(topic.name);
        if (scan) scans.push({ ...scan, frame: taken || !scan.frame ? topic.name : scan.frame });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return scans;
  }

  async #scanAt(topic: Topic, timeS: number, budget: number): Promise<ThinScan | undefined> {
    const periodS = this.#durationS / Math.max(1, topic.count - 1);
    const startNs = this.#source.startNs + nanosecondsOf(Math.max(0, Math.min(timeS, this.#durationS) - periodS));
    for await (const { data, logTimeNs } of this.#source.messages({ topics: [topic.name], startNs })) {
      const scan = isLaserScan(topic) ? laserScanIn(topic, data) : createScanReader(topic)(data);
      const xyz = thinCloud(scan.cloud(), budget);
      return { topic: topic.name, frame: scan.frame, xyz, logTimeNs, stampNs: scan.stampNs || logTimeNs };
    }
    return undefined;
  }
}
