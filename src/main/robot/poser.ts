import { ARM_SEGMENT } from '../../shared/body-shape/sweep';
import { compose, IDENTITY, type Pose } from '../../shared/pose';
import { jointPose } from './kinematics';
import { jointsFromRoot, type Joint, type Robot } from './model';
import type { TransformTree } from './transform-tree';

/** How long before its first report and after its last a joint that moves still counts as known. */
const HOLD_NS = 1_000_000_000n;

interface Track {
  stampsNs: bigint[];
  values: number[];
  moves: boolean;
}

function indexAfter({ stampsNs }: Track, stampNs: bigint): number {
  let [low, high] = [0, stampsNs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stampsNs[middle] <= stampNs) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each joint's reported positions over time. */
export class JointHistory {
  readonly #tracks = new Map<string, Track>();

  /** `armScale` multiplies the reports of a Stretch's arm segments. */
  constructor(private readonly armScale = 1) {}

  add({ stampNs, positions }: { stampNs: bigint; positions: Readonly<Record<string, number>> }): void {
    for (const [name, reported] of Object.entries(positions)) {
      const value = ARM_SEGMENT.test(name) ? reported * this.armScale : reported;
      const track = this.#tracks.get(name) ?? { stampsNs: [], values: [], moves: false };
      const index = indexAfter(track, stampNs);
      track.stampsNs.splice(index, 0, stampNs);
      track.values.splice(index, 0, value);
      track.moves ||= track.values[0] !== track.values.at(-1);
      this.#tracks.set(name, track);
    }
  }

  /** Keeps the history of a live source from growing. The last report before the time stays. */
  forgetBefore(stampNs: bigint): void {
    for (const track of this.#tracks.values()) {
      const count = indexAfter(track, stampNs) - 1;
      track.stampsNs.splice(0, count);
      track.values.splice(0, count);
    }
  }

  /** Between two reports the joint moves evenly. A joint that `wraps` takes the short way round. */
  valueAt(name: string, stampNs: bigint, wraps = false): number | undefined {
    const track = this.#tracks.get(name);
    if (!track?.moves) return track?.values[0];
    const { stampsNs, values } = track;
    const index = indexAfter(track, stampNs);
    if (index === 0) return stampsNs[0] - stampNs <= HOLD_NS ? values[0] : undefined;
    if (index === values.length) return stampNs - stampsNs[index - 1] <= HOLD_NS ? values[index - 1] : undefined;
    const step = values[index] - values[index - 1];
    const share = Number(stampNs - stampsNs[index - 1]) / Number(stampsNs[index] - stampsNs[index - 1]);
    return values[index - 1] + share * (wraps ? Math.atan2(Math.sin(step), Math.cos(step)) : step);
  }
}

/** The robot at one moment. */
export interface Stance {
  /** T_root_link. */
  links: Map<string, Pose>;
  /** The joints whose position is reported. */
  joints: Record<string, number>;
  /** Joints that neither joint states nor TF tell of. They stand at zero. */
  unknown: Joint[];
}

/** Poses a robot at any time. Joint states lead, since they come more often than TF; TF leads for fixed joints. */
export class Poser {
  readonly #ordered: Joint[];

  constructor(
    readonly robot: Robot,
    readonly tree: TransformTree,
    readonly history: JointHistory,
  ) {
    this.#ordered = jointsFromRoot(robot);
  }

  /** `assumed` stands in for joints that nothing reports. */
  at(stampNs: bigint, assumed: Readonly<Record<string, number>> = {}): Stance {
    const { robot, tree } = this;
    const stance: Stance = { links: new Map([[robot.root, IDENTITY]]), joints: {}, unknown: [] };
    for (const { name, type } of this.#ordered) {
      if (type === 'fixed') continue;
      const value = this.history.valueAt(name, stampNs, type === 'continuous');
      if (value !== undefined) stance.joints[name] = value;
    }
    const values = { ...assumed, ...stance.joints };
    for (const joint of this.#ordered) {
      const reported = Object.hasOwn(stance.joints, joint.name);
      const byTf = reported ? undefined : tree.edge(joint.parent, joint.child, stampNs);
      if (!reported && !byTf && !joint.mimic && joint.type !== 'fixed') stance.unknown.push(joint);
      const T_parent_child = byTf ?? (joint.type === 'fixed' ? joint.origin : jointPose(robot, joint, values));
      stance.links.set(joint.child, compose(stance.links.get(joint.parent) ?? IDENTITY, T_parent_child));
    }
    return stance;
  }

  /** T_root_frame of a link, or of a frame that TF ties to one. */
  frameIn({ links }: Stance, frame: string, stampNs: bigint): Pose | undefined {
    const link = this.linkOf(frame) ?? this.robot.root;
    const T_link_frame = link === frame ? IDENTITY : this.tree.lookup(link, frame, stampNs);
    return T_link_frame && compose(links.get(link) ?? IDENTITY, T_link_frame);
  }

  /** The link that a frame is, or hangs from. */
  linkOf(frame: string | undefined): string | undefined {
    if (frame === undefined || this.robot.links.some(({ name }) => name === frame)) return frame;
    return this.linkOf(this.tree.parentOf(frame));
  }
}
