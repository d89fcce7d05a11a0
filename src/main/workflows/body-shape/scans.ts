import type { SweepMark } from '../../../shared/body-shape/sweep';
import { InputError } from '../../../shared/errors';
import type { Pose } from '../../../shared/pose';
import type { FitSettings } from '../../../shared/settings/body-shape';
import type { Vec3 } from '../../../shared/vector';
import type { RawMessage, Topic } from '../../formats/recording';
import { isLaserScan, type FilterableScan } from '../../formats/ros/filterable';
import type { TaskContext } from '../../jobs/job';
import { placeReturns, type Placed } from '../../numerics/place-returns';
import { readRobotState } from '../../sources/robot-state';
import { MARK_TOPIC, readMark } from '../../sources/sweep-marks';
import { readRobot, type Robot } from '../robot';
import { filterTopics } from '../self-filter/body';
import { scanOf } from '../self-filter/scans';
import { windowOf } from '../span';
import type { Reading, Request } from '../workflow';
import { footprintPose } from './footprint';
import { Stops } from './stops';

/** Scans of one pose share one `mark`. The returns are in base_footprint. */
export interface SweepScan extends Placed {
  mark: SweepMark;
  message: RawMessage;
  scan: FilterableScan;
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
  { basis, settings }: Request<'body-shape'>,
  context: TaskContext,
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
      Number(message.logTimeNs - startNs) / Number((endNs ?? source.endNs) - startNs + 1n),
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
      ...nearCrop(scan, T_footprint_frame, settings),
    };
  }
}

/** So that the crop can still be widened, and the floor calibrated again. */
const [SPARE_AROUND_M, SPARE_BELOW_M] = [0.5, 0.03];

/** A scan's returns in and near the crop. A capture keeps only these: whole scans of a sweep would take gigabytes. */
export function nearCrop({ points }: FilterableScan, T_footprint_frame: Pose, crop: FitSettings): Placed {
  const min: Vec3 = [crop.cropMinXM - SPARE_AROUND_M, crop.cropMinYM - SPARE_AROUND_M, crop.cropMinZM - SPARE_BELOW_M];
  return placeReturns(points, T_footprint_frame, {
    min,
    max: [crop.cropMaxXM + SPARE_AROUND_M, crop.cropMaxYM + SPARE_AROUND_M, crop.cropMaxZM + SPARE_AROUND_M],
  });
}
