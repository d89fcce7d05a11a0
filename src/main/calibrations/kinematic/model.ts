// The robot as the solver sees it: numbered parameters, and for each sensor the way to it from the root.
import { InputError } from '../../../shared/errors';
import { SHIFTS, SIX, SPACINGS, type DhSystem } from '../../../shared/kinematic-config';
import type { Unit } from '../../../shared/kinematic-review';
import { suggestion } from '../../../shared/suggest';
import type { Vec3 } from '../../../shared/vector';
import { sixFrom, type Motion } from '../../numerics/bundle/path';

export interface Parameter {
  name: string;
  /** Its entry in a free file. */
  section: string;
  owner: string;
  key: string;
  unit: Unit;
  initial: number;
}

/** Joints whose readings arrive together. A tilting laser is a chain of one. */
export interface Chain {
  id: string;
  jointSigma: number[];
  /** Where a URDF gives them. */
  jointNames?: string[];
  /** Where its joint errors begin among a sample's own unknowns. */
  errorsAt: number;
}

/** Moves by offset + gearing × reading. */
export interface JointLink {
  kind: 'joint';
  motion: 'turn' | 'slide';
  axis: Vec3;
  /** In its chain. */
  index: number;
  offsetAt?: number;
  gearingAt: number;
}
export type Link = Motion | JointLink;

export interface Camera {
  /** Of the first of `SHIFTS`. */
  shiftsAt: number;
  /** u, v and, for RGB-D, disparity. */
  sigma: number[];
  baselineRgbd?: number;
}

export type Sensor = { id: string; bagId: string; links: Link[]; chain?: Chain } & (
  ({ kind: 'camera' } & Camera) | { kind: 'laser'; bearingSigma: number; rangeSigma: number } | { kind: 'chain' }
);

export interface Board {
  cornersX: number;
  cornersY: number;
  spacingAt: number;
}

export const BOARD_POSE_SIZE = 6;

export class Model {
  readonly parameters: Parameter[] = [];
  readonly sensors: Sensor[] = [];
  readonly boards = new Map<string, Board>();
  /** Where each named transform's six numbers begin. */
  readonly transforms = new Map<string, number>();
  /** A sample's own unknowns: its board's pose, then every chain's joint errors. */
  localCount = BOARD_POSE_SIZE;
  readonly #places = new Map<string, number>();

  constructor(readonly configName: string) {}

  placeOf(name: string): number | undefined {
    return this.#places.get(name);
  }

  /** For a message. A whole transform goes by its own name. */
  namesOf(places: readonly number[]): string[] {
    const names = places.map((at) => {
      const { owner, name, section } = this.parameters[at];
      const start = section === 'transforms' ? this.transforms.get(owner) : undefined;
      return start !== undefined && sixFrom(start).every((each) => places.includes(each)) ? owner : name;
    });
    return [...new Set(names)];
  }

  add(section: string, owner: string, key: string, suffix: string, unit: Unit, initial: number): number {
    const name = `${owner}.${suffix}`;
    this.#places.set(name, this.parameters.length);
    return this.parameters.push({ name, section, owner, key, unit, initial }) - 1;
  }

  addSix(section: string, owner: string, key: string, initial: readonly number[]): number {
    const suffixOf = (axis: string): string => (key ? `${key}.${axis}` : axis);
    return SIX.map((axis, at) => this.add(section, owner, key, suffixOf(axis), at < 3 ? 'm' : 'rad', initial[at]))[0];
  }

  addTransform(name: string, initial: readonly number[]): void {
    this.transforms.set(name, this.addSix('transforms', name, '', initial));
  }

  addChain(id: string, jointSigma: number[], jointNames?: string[]): Chain {
    this.localCount += jointSigma.length;
    return { id, jointSigma, jointNames, errorsAt: this.localCount - jointSigma.length };
  }

  /** Returns where the gearings begin. */
  addGearing(section: string, id: string, joints: number, entry: Omit<DhSystem['dh_chains'][string], 'dh'>): number {
    for (const [key, list] of [
      ['gearing', entry.gearing],
      ['cov.joint_angles', entry.cov.joint_angles],
    ] as const) {
      if (list.length !== joints)
        this.fail(
          `${id} has ${joints} ${joints === 1 ? 'joint' : 'joints'}, but its ${key} has ${list.length} numbers. Give one for each joint.`,
        );
    }
    return entry.gearing.map((value, joint) => this.add(section, id, 'gearing', `${joint}.gearing`, '', value))[0];
  }

  addCamera(id: string, entry: DhSystem['rectified_cams'][string]): Camera {
    const unitOf = (key: string): Unit => (key === 'baseline_shift' ? 'px·m' : 'px');
    const [shiftsAt] = SHIFTS.map((key) => this.add('rectified_cams', id, key, key, unitOf(key), entry[key]));
    const { baseline_rgbd: baselineRgbd, cov } = entry;
    if (!baselineRgbd) return { shiftsAt, sigma: [cov.u, cov.v] };
    const disparity = cov.x ?? this.fail(`${id} has baseline_rgbd, so its cov needs x, the sigma of a disparity.`);
    return { shiftsAt, sigma: [cov.u, cov.v, disparity], baselineRgbd };
  }

  addBoards(boards: DhSystem['checkerboards']): void {
    for (const [id, board] of Object.entries(boards)) {
      const [spacingAt] = SPACINGS.map((key) => this.add('checkerboards', id, key, key, 'm', board[key]));
      this.boards.set(id, { cornersX: board.corners_x, cornersY: board.corners_y, spacingAt });
    }
  }

  /** The entry that the configuration names, or a message with the likeliest spelling. */
  lookUp<Item>(items: ReadonlyMap<string, Item>, name: string, what: string): Item {
    return (
      items.get(name) ?? this.fail(`${what} "${name}", which is not defined. ${suggestion(name, [...items.keys()])}`)
    );
  }

  fail(problem: string): never {
    throw new InputError(`${this.configName}: ${problem}`);
  }
}

/** The sensor's way at these readings. `localsAt` is where the sample's own unknowns begin, if it has any. */
export function pathOf({ links, chain }: Sensor, readings: readonly number[], localsAt?: number): Motion[] {
  return links.map((link) => {
    if (link.kind !== 'joint') return link;
    const amount = [{ at: link.gearingAt, factor: readings[link.index] }];
    if (link.offsetAt !== undefined) amount.push({ at: link.offsetAt, factor: 1 });
    if (chain && localsAt !== undefined) amount.push({ at: localsAt + chain.errorsAt + link.index, factor: 1 });
    return { kind: link.motion, axis: link.axis, amount };
  });
}
