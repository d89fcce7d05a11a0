import type { PointRecords } from '../../../shared/cloud';
import { InputError } from '../../../shared/errors';
import { BASE_LINK } from '../../../shared/frames';
import { compose, fromTranslation, IDENTITY, invert, type Pose } from '../../../shared/pose';
import type { BodyBox } from '../../../shared/self-filter';
import { add, scale } from '../../../shared/vector';
import { labelByBox, ShapeSet, type Rays } from '../../numerics/shape-set';
import type { Workspace } from '../../numerics/workspace';
import type { Part } from '../../robot/parts';
import type { Poser, Stance } from '../../robot/poser';
import { BoxFinder } from './box';
import { testsOf, type Rules } from './rules';
import { timingOf, type PointTimes, type ScanTiming } from './timing';

/** A robot's shapes, and where they and its sensors are at any time. */
export interface Body {
  poser: Poser;
  parts: readonly Part[];
  /** Sensor frames that a calibration has placed better than TF does: `T_parent_child`. */
  mounts?: readonly { parent: string; child: string; pose: Pose }[];
  /** Positions for joints that nothing reports. */
  assumed?: Readonly<Record<string, number>>;
}

export interface TimedScan {
  frame: string;
  stampNs: bigint;
  points: PointRecords;
  timesS: PointTimes;
}

export interface Knot extends Stance {
  stampNs: bigint;
  T_root_sensor: Pose;
}

/** A scan, and the robot as it stood while the scan was made. */
export interface PosedScan {
  sensorFrame: string;
  rays: Rays;
  knots: Knot[];
  phases: ScanTiming['phases'];
}

export interface Labelled {
  /** By `CAUSES`. */
  labels: Uint8Array;
  box?: BodyBox;
}

/** T_root_frame. */
export function framePose({ poser, mounts }: Body, stance: Stance, frame: string, stampNs: bigint): Pose {
  const mount = mounts?.find(({ child }) => child === frame);
  const T_root_parent = mount && poser.frameIn(stance, mount.parent, stampNs);
  const pose = T_root_parent ? compose(T_root_parent, mount.pose) : poser.frameIn(stance, frame, stampNs);
  if (pose) return pose;
  throw new InputError(
    `The frame "${frame}" is neither a link of the robot "${poser.robot.name}" nor tied to one by TF at the time of the scan. Record /tf_static, or add the sensor to the description.`,
  );
}

/** A cloud in the robot's or the world's frame has been moved or merged, so its origin is not where its rays start. */
export const isViewpoint = (frame: string, { sensorFrame }: Rules['setup']): boolean =>
  Boolean(sensorFrame) || !/(^|[/_])(base_link|base_footprint|odom|map|world)$/.test(frame);

export function poseScan(body: Body, scan: TimedScan, { setup, settings }: Rules): PosedScan {
  const sensorFrame = setup.sensorFrame || scan.frame;
  const { knotsNs, phases } = timingOf(
    scan.stampNs,
    settings,
    scan.points.count,
    settings.pointTimes ? scan.timesS : undefined,
  );
  const knots = knotsNs.map((stampNs): Knot => {
    const stance = body.poser.at(stampNs, body.assumed);
    return { ...stance, stampNs, T_root_sensor: framePose(body, stance, sensorFrame, stampNs) };
  });
  const [first] = knots;
  const rays = {
    points: scan.points,
    T_sensor_points:
      sensorFrame === scan.frame
        ? IDENTITY
        : compose(invert(first.T_root_sensor), framePose(body, first, scan.frame, first.stampNs)),
    minRangeM: settings.clipNearM,
    maxRangeM: settings.clipFarM || Infinity,
    maxShadowM: settings.shadowTest && isViewpoint(sensorFrame, setup) ? settings.maxShadowM || Infinity : 0,
  };
  return { sensorFrame, rays, knots, phases };
}

/** T_sensor_shape of each part. */
export function partPoses(
  parts: readonly Part[],
  { links, T_root_sensor }: Pick<Knot, 'links' | 'T_root_sensor'>,
): Pose[] {
  const T_sensor_root = invert(T_root_sensor);
  return parts.map(({ link, origin }) => compose(T_sensor_root, links.get(link) ?? IDENTITY, origin));
}

/** Tells a robot's own returns from the rest. It lives in the workspace's current scope, which it adds to. */
export class SelfFilter {
  readonly #bySensor = new Map<string, { shapes: ShapeSet; parts: Part[] }>();
  readonly #boxes: BoxFinder;

  constructor(
    private readonly workspace: Workspace,
    private readonly body: Body,
    private readonly rules: Rules,
  ) {
    this.#boxes = new BoxFinder(
      body.parts,
      body.poser.robot.links.map(({ name }) => name),
      rules,
    );
  }

  label(scan: PosedScan): Labelled {
    return this.rules.settings.method === 'box' ? this.#byBox(scan) : { labels: this.#byLinks(scan) };
  }

  #byLinks({ sensorFrame, rays, knots, phases }: PosedScan): Uint8Array {
    const { shapes, parts } = this.#bySensor.get(sensorFrame) ?? this.#prepare(sensorFrame);
    return shapes.label(
      rays,
      knots.map((knot) => partPoses(parts, knot)),
      phases(),
    );
  }

  #prepare(sensorFrame: string): { shapes: ShapeSet; parts: Part[] } {
    const sensorLink = this.body.poser.linkOf(sensorFrame);
    // A sensor that TF hangs from the base does not make the base its housing.
    const housing = sensorLink === sensorFrame ? sensorLink : undefined;
    const tests = this.body.parts.flatMap((part) => testsOf(part, this.rules, housing).map((test) => ({ part, test })));
    const prepared = {
      shapes: new ShapeSet(
        this.workspace,
        tests.map(({ test }) => test),
      ),
      parts: tests.map(({ part }) => part),
    };
    this.#bySensor.set(sensorFrame, prepared);
    return prepared;
  }

  /** Each point is moved into the box's frame: a box moved into the sensor's would no longer lie along the axes. */
  #byBox({ rays, knots }: PosedScan): Labelled {
    const { body } = this;
    const frame = this.rules.setup.boxFrame || (knots[0].links.has(BASE_LINK) ? BASE_LINK : body.poser.robot.root);
    const stances = knots.map((knot) => ({ ...knot, T_root_frame: framePose(body, knot, frame, knot.stampNs) }));
    const box = this.#boxes.around(frame, stances);
    const { T_root_frame, T_root_sensor } = stances[stances.length >> 1];
    const T_root_box = compose(T_root_frame, fromTranslation(add(box.min, scale(box.size, 0.5))));
    const T_box_points = compose(invert(T_root_box), T_root_sensor, rays.T_sensor_points ?? IDENTITY);
    return { box, labels: labelByBox(this.workspace, rays, T_box_points, box.size) };
  }
}
