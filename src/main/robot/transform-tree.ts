import { compose, IDENTITY, interpolate, invert, type Pose } from '../../shared/pose';

/** ROS 1 wrote `/base_link` for the frame that ROS 2 calls `base_link`. */
export const frameName = (raw: string): string => raw.trim().replace(/^\/+/, '');

export interface FrameEdge {
  parent: string;
  child: string;
  /** Published as static, or fixed by a description. */
  isStatic: boolean;
  /** Whether its pose changes over time. */
  moves: boolean;
}

interface Link extends FrameEdge {
  /** In time order. A static link has one. */
  samples: { stampNs: bigint; pose: Pose }[];
}

/** How long before its first sample and after its last a moving link still counts as known. */
const HOLD_NS = 1_000_000_000n;

/** Samples further apart than this many of a link's usual steps have a gap between them. */
const GAP_STEPS = 5n;

const samePose = (a: Pose, b: Pose): boolean => a.every((value, i) => Math.abs(value - b[i]) < 1e-9);

function indexAfter({ samples }: Link, stampNs: bigint): number {
  let [low, high] = [0, samples.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (samples[middle].stampNs <= stampNs) low = middle + 1;
    else high = middle;
  }
  return low;
}

function poseAt(link: Link, stampNs: bigint | undefined): Pose | undefined {
  if (!link.moves || stampNs === undefined) return link.samples[0].pose;
  const index = indexAfter(link, stampNs);
  const [before, after] = [link.samples[index - 1], link.samples[index]];
  if (!before) return after.stampNs - stampNs <= HOLD_NS ? after.pose : undefined;
  if (!after) return stampNs - before.stampNs <= HOLD_NS ? before.pose : undefined;
  return interpolate(
    before.pose,
    after.pose,
    Number(stampNs - before.stampNs) / Number(after.stampNs - before.stampNs),
  );
}

/** Tells whether a link was sampled at a time, or closely on both sides of it. */
function coverageOf(link: Link): (stampNs: bigint) => boolean {
  const { samples } = link;
  const stepsNs = BigInt64Array.from(samples.slice(1), ({ stampNs }, k) => stampNs - samples[k].stampNs)
    .filter((stepNs) => stepNs > 0n)
    .sort();
  const gapNs = GAP_STEPS * (stepsNs.at(stepsNs.length >> 1) ?? 0n);
  return (stampNs) => {
    const index = indexAfter(link, stampNs);
    const [before, after] = [samples[index - 1], samples[index]];
    return before?.stampNs === stampNs || (!!before && !!after && after.stampNs - before.stampNs <= gapNs);
  };
}

/** Frames and the transforms between them over time. What would break the tree is left out, with a warning. */
export class TransformTree {
  readonly #links = new Map<string, Link>();
  readonly #frames = new Set<string>();
  readonly #warnings = new Set<string>();

  get warnings(): string[] {
    return [...this.#warnings];
  }

  /** Without a stamp the transform is static: it holds at all times and replaces what came before. */
  add(parentFrame: string, childFrame: string, T_parent_child: Pose, stampNs?: bigint): void {
    const [parent, child] = [frameName(parentFrame), frameName(childFrame)];
    const problem = this.#problemWith(parent, child, T_parent_child);
    if (problem) {
      this.#warnings.add(`The transform from "${parent}" to "${child}" is ignored: ${problem}.`);
      return;
    }
    const link = this.#links.get(child);
    const sample = { stampNs: stampNs ?? 0n, pose: T_parent_child };
    const differs = link !== undefined && !samePose(link.samples[0].pose, T_parent_child);
    if (differs && (link.isStatic || stampNs === undefined)) {
      this.#warnings.add(`"${child}" has several poses in "${parent}"; the last static one is used.`);
    }
    if (!link || stampNs === undefined) {
      this.#links.set(child, { parent, child, isStatic: stampNs === undefined, moves: false, samples: [sample] });
      this.#frames.add(parent).add(child);
    } else if (!link.isStatic) {
      const index = indexAfter(link, stampNs);
      // Most links rest most of the time; sharing their pose keeps long recordings small.
      const previous = link.samples[index - 1];
      if (previous && samePose(previous.pose, sample.pose)) sample.pose = previous.pose;
      link.samples.splice(index, 0, sample);
      link.moves ||= differs;
    }
  }

  /** Keeps the tree of a live source from growing. The last sample before the time stays. */
  forgetBefore(stampNs: bigint): void {
    for (const link of this.#links.values()) link.samples.splice(0, indexAfter(link, stampNs) - 1);
  }

  has(frame: string): boolean {
    return this.#frames.has(frameName(frame));
  }

  /** T_parent_child, if one transform joins the two and is known at the time. */
  edge(parent: string, child: string, stampNs: bigint): Pose | undefined {
    const link = this.#links.get(child);
    return link?.parent === parent ? poseAt(link, stampNs) : undefined;
  }

  parentOf(frame: string): string | undefined {
    return this.#links.get(frameName(frame))?.parent;
  }

  frames(): string[] {
    return [...this.#frames];
  }

  edges(): FrameEdge[] {
    return [...this.#links.values()].map(({ parent, child, isStatic, moves }) => ({ parent, child, isStatic, moves }));
  }

  /**
   * T_target_source at a time, or with every link at its first sample. Undefined where the frames are not connected,
   * or a moving link between them is not known at that time.
   */
  lookup(targetFrame: string, sourceFrame: string, stampNs?: bigint): Pose | undefined {
    const [T_fork_target, T_fork_source] = (this.#branches(targetFrame, sourceFrame) ?? []).map((links) => {
      const poses = links.map((link) => poseAt(link, stampNs));
      return poses.every((pose) => pose !== undefined) ? compose(IDENTITY, ...poses) : undefined;
    });
    return T_fork_target && T_fork_source && compose(invert(T_fork_target), T_fork_source);
  }

  /** The children of the moving transforms on the way from one frame to another. */
  movingBetween(targetFrame: string, sourceFrame: string): string[] {
    return this.#moving(targetFrame, sourceFrame).map(({ child }) => child);
  }

  /** T_target_source at each stamp of the rarest moving link between them. The others are never bridged over a gap. */
  track(targetFrame: string, sourceFrame: string): { stampNs: bigint; pose: Pose }[] {
    const [rarest, ...others] = this.#moving(targetFrame, sourceFrame).sort(
      (a, b) => a.samples.length - b.samples.length,
    );
    const coverages = others.map(coverageOf);
    return [...new Set(rarest?.samples.map(({ stampNs }) => stampNs))].flatMap((stampNs) => {
      const pose = coverages.every((covers) => covers(stampNs)) && this.lookup(targetFrame, sourceFrame, stampNs);
      return pose ? [{ stampNs, pose }] : [];
    });
  }

  #moving(targetFrame: string, sourceFrame: string): Link[] {
    return (this.#branches(targetFrame, sourceFrame) ?? []).flat().filter(({ moves }) => moves);
  }

  /** The links down to each of two frames from where their ways part. */
  #branches(targetFrame: string, sourceFrame: string): Link[][] | undefined {
    const [target, source] = [frameName(targetFrame), frameName(sourceFrame)];
    const [toTarget, toSource] = [this.#linksFromRoot(target), this.#linksFromRoot(source)];
    if ((toTarget[0]?.parent ?? target) !== (toSource[0]?.parent ?? source)) return undefined;
    let shared = 0;
    while (shared < toTarget.length && toTarget[shared] === toSource[shared]) shared++;
    return [toTarget.slice(shared), toSource.slice(shared)];
  }

  #linksFromRoot(frame: string): Link[] {
    const links: Link[] = [];
    for (let link = this.#links.get(frame); link; link = this.#links.get(link.parent)) links.push(link);
    return links.reverse();
  }

  #problemWith(parent: string, child: string, pose: Pose): string | undefined {
    if (!parent || !child) return 'a frame has no name';
    if (!pose.every(Number.isFinite)) return 'it is not a valid pose';
    const known = this.#links.get(child)?.parent;
    if (known !== undefined) return known === parent ? undefined : `"${child}" already has the parent "${known}"`;
    const loops = parent === child || (this.#frames.has(child) && this.#linksFromRoot(parent)[0]?.parent === child);
    return loops ? 'it would close a loop' : undefined;
  }
}
