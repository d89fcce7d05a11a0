import type { SweepMark } from '../../../shared/body-shape/sweep';
import { xyzOf } from '../../../shared/cloud';
import { InputError } from '../../../shared/errors';
import { compose, fromTranslation, type Pose } from '../../../shared/pose';
import type { FitSettings } from '../../../shared/settings/body-shape';
import type { RawMessage, Topic } from '../../formats/recording';
import { isLaserScan, type FilterableScan } from '../../formats/ros/filterable';
import type { TaskContext } from '../../jobs/job';
import { readRobotState } from '../../sources/robot-state';
import { MARK_TOPIC, readMark } from '../../sources/sweep-marks';
import { readRobot, type Robot } from '../robot';
import { filterTopics } from '../self-filter/body';
import { scanOf } from '../self-filter/scans';
import { windowOf } from '../span';
import type { Reading, Request } from '../workflow';
import { footprintPose, placeReturns } from './footprint';
import { Stops } from './stops';

/** Scans of one pose share one `mark`. */
export interface SweepScan {
  mark: SweepMark;
  message: RawMessage;
  scan: FilterableScan;
  /** In base_footprint. */
  xyz: Float32Array;
}

export interface Sweep extends Reading {
  topics: Topic[];
  robot: Robot;
  /** Absent where the source marks its poses itself. */
  stops?: Stops;
}

export async function openSweep(reading: Reading, { setup, settings, urdf }: Request<'body-shape'>): Promise<Sweep> {
  const { source } = reading;
  const topics = filterTopics(source, setup.topics);
  const flat = topics.find(isLaserScan);
  if (flat)
    throw new InputError(
      `${source.label}: ${flat.name} is a laser scan, which sees one height only. The body shape needs point clouds.`,
    );
  const robot = await readRobot(source, { logTimeNs: windowOf(reading).startNs }, urdf);
  if (source.topics.some(({ name }) => name === MARK_TOPIC)) return { ...reading, topics, robot };
  const { jointStates } = await readRobotState(source, windowOf(reading));
  return { ...reading, topics, robot, stops: new Stops(jointStates, settings.armScale) };
}

/** One scan of each lidar at each pose. */
export async function* sweepScans(
  sweep: Sweep,
  basis: Request['basis'],
  context: TaskContext,
  share = 1,
): AsyncGenerator<SweepScan> {
  const { source, topics, robot, stops } = sweep;
  const { startNs, endNs } = windowOf(sweep);
  const mounts = new Map<string, Pose>();
  const seen = new Set<string>();
  let mark: SweepMark | undefined;
  const begin = (next: SweepMark): void => {
    mark = next;
    seen.clear();
  };
  for await (const message of source.messages({
    topics: [MARK_TOPIC, ...topics.map(({ name }) => name)],
    startNs,
    endNs,
    threads: context.threads,
  })) {
    context.signal?.throwIfAborted();
    context.progress(
      (share * Number(message.logTimeNs - startNs)) / Number((endNs ?? source.endNs) - startNs + 1n),
      'Reading the sweep',
    );
    if (message.topic === MARK_TOPIC) {
      begin(readMark(message.data, source.label));
      continue;
    }
    const scan = scanOf(topics, message);
    const actual = stops?.at(scan.stampNs);
    if (stops && actual && !(mark && stops.isSame(mark.actual, actual)))
      begin({ actual, moving: stops.moving || undefined, jointsUnknown: stops.isEmpty || undefined });
    if (!mark || (stops && !actual) || seen.has(message.topic)) continue;
    seen.add(message.topic);
    const T_footprint_frame = mounts.get(scan.frame) ?? footprintPose(robot, basis, scan.frame);
    mounts.set(scan.frame, T_footprint_frame);
    yield {
      mark,
      message,
      scan,
      xyz: placeReturns(xyzOf(scan.points), compose(T_footprint_frame, fromTranslation(scan.points.origin))),
    };
  }
}

/** So that the crop can still be widened, and the floor calibrated again. */
const [SPARE_AROUND_M, SPARE_BELOW_M] = [0.5, 0.03];

/** The raw message with only the returns in and near the crop: whole scans of a sweep would take gigabytes. */
export function cropped({ message, scan, xyz }: Omit<SweepScan, 'mark'>, crop: FitSettings): RawMessage {
  const labels = new Uint8Array(xyz.length / 3);
  for (let i = 0; i < xyz.length; i += 3) {
    const beyondM = Math.max(
      crop.cropMinXM - xyz[i],
      xyz[i] - crop.cropMaxXM,
      crop.cropMinYM - xyz[i + 1],
      xyz[i + 1] - crop.cropMaxYM,
      xyz[i + 2] - crop.cropMaxZM,
    );
    labels[i / 3] = Number(!(beyondM < SPARE_AROUND_M && xyz[i + 2] > crop.cropMinZM - SPARE_BELOW_M));
  }
  return { ...message, data: scan.without(labels, false) };
}
