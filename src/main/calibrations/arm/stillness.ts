// When the robot stands still, and from which side each joint came.
import type { ArmSettings } from '../../../shared/settings/arm';
import { DEGREE } from '../../../shared/vector';
import type { JointValues } from '../../robot/kinematics';
import type { Joint, Robot } from '../../robot/model';
import { moves } from '../kinematic/urdf-model';
import { FINGER } from './chain';
import type { Stance } from './data';

const METRES_PER_DEGREE = 0.005;
/** A pose that is nearer than this to the last sample's is the same pose. */
const NEW_POSE_DEG = 1;

/** A setting in degrees, in a joint's own unit. */
export const amountFor = ({ type }: Joint, degrees: number): number =>
  degrees * (type === 'prismatic' ? METRES_PER_DEGREE : DEGREE);

export class StillWatcher {
  /** When the last move ended. Absent until there is a reading. */
  sinceNs?: bigint;
  readonly #watched: Joint[];
  readonly #jitterDeg: number;
  readonly #joints = new Map<string, number>();
  readonly #approach = new Map<string, number>();
  /** Where each joint was when it last counted as moving. */
  readonly #anchors = new Map<string, number>();

  constructor(robot: Robot, { stillDeg }: Pick<ArmSettings, 'stillDeg'>) {
    this.#watched = robot.joints.filter((joint) => moves(joint) && !FINGER.test(joint.name));
    this.#jitterDeg = stillDeg;
  }

  /** A reading may cover only some of the joints. */
  add(atNs: bigint, positions: JointValues): void {
    if (this.sinceNs === undefined || atNs < this.sinceNs) this.sinceNs = atNs;
    for (const [name, value] of Object.entries(positions)) this.#joints.set(name, value);
    for (const joint of this.#watched.filter(({ name }) => Object.hasOwn(positions, name))) {
      const value = positions[joint.name];
      const change = value - (this.#anchors.get(joint.name) ?? NaN);
      if (Math.abs(change) <= amountFor(joint, this.#jitterDeg)) continue;
      this.#anchors.set(joint.name, value);
      if (!change) continue;
      this.#approach.set(joint.name, Math.sign(change));
      this.sinceNs = atNs;
    }
  }

  stance(): Stance {
    return { joints: Object.fromEntries(this.#joints), approach: Object.fromEntries(this.#approach) };
  }

  isNewPose(joints: JointValues, last?: JointValues): boolean {
    return (
      !last ||
      this.#watched.some((joint) => Math.abs(joints[joint.name] - last[joint.name]) > amountFor(joint, NEW_POSE_DEG))
    );
  }
}

export interface Reading {
  atNs: bigint;
  positions: JointValues;
}

/** A settled stretch, and the moment in it at which to take a sample. */
export interface Still extends Stance {
  startNs: bigint;
  atNs: bigint;
  endNs: bigint;
}

/** Readings are in time order. */
export function findStills(
  robot: Robot,
  readings: readonly Reading[],
  settings: Pick<ArmSettings, 'stillDeg' | 'stillS'>,
): Still[] {
  const scout = new StillWatcher(robot, settings);
  const since = readings.map(({ atNs, positions }) => (scout.add(atNs, positions), scout.sinceNs ?? atNs));
  const settleNs = BigInt(Math.round(settings.stillS * 1e9));
  const watcher = new StillWatcher(robot, settings);
  const stills: Still[] = [];
  for (let [first, fed] = [0, 0], last = 0; first < readings.length; first = ++last) {
    while (since[last + 1] === since[first]) last++;
    let [startNs, endNs] = [since[first] + settleNs, readings[last].atNs];
    if (endNs < startNs) continue;
    const atNs = (startNs + endNs) / 2n;
    for (; fed <= last && readings[fed].atNs <= atNs; fed++) watcher.add(readings[fed].atNs, readings[fed].positions);
    if (settleNs === 0n) {
      // Lone readings stand for all the time that is nearest to them.
      startNs = first ? (readings[first - 1].atNs + startNs) / 2n : startNs - 1_000_000_000n;
      endNs = last + 1 < readings.length ? (readings[last + 1].atNs + endNs) / 2n : endNs + 1_000_000_000n;
    }
    const stance = watcher.stance();
    if (watcher.isNewPose(stance.joints, stills.at(-1)?.joints)) stills.push({ ...stance, startNs, atNs, endNs });
  }
  return stills;
}
