// Every number that can be solved for, and the path from the robot's readings to a sensor or a target.
import type { Family } from '../../../shared/arm-review';
import type { Camera } from '../../../shared/camera';
import { SIX } from '../../../shared/kinematic-config';
import type { Unit } from '../../../shared/kinematic-review';
import { translationOf } from '../../../shared/pose';
import { norm, normalize } from '../../../shared/vector';
import { sixFrom, trace, type Motion, type Summand } from '../../numerics/bundle/path';
import type { Joint, Robot } from '../../robot/model';
import { moves } from '../kinematic/urdf-model';
import { chainBetween, mountingJoint } from './chain';
import type { ArmSample, Mount, Stance, View } from './data';

export interface Parameter {
  name: string;
  owner: string;
  family: Family;
  unit: Unit;
  initial: number;
}

/** A joint's own parameters, from its offset on. */
export const DRIVE = { offset: 0, gearing: 1, backlash: 2 };
/** A lens's, from its fx on. Distortion follows at once in a pixel camera, and a depth camera's two numbers last. */
const PINHOLE = ['fx', 'fy', 'cx', 'cy'] as const;

export const unitOf = ({ type }: Joint): 'm' | 'rad' => (type === 'prismatic' ? 'm' : 'rad');
export const lensName = (view: View): string => view.lens ?? view.sensor.name;

export function cameraOf({ measurement }: View): Camera | undefined {
  if (measurement.kind === 'pose') return undefined;
  return measurement.kind === 'pixels' ? measurement.camera : measurement.depth?.camera;
}

export function readingOf({ name, mimic }: Joint, { joints }: Stance): number | undefined {
  if (Object.hasOwn(joints, name)) return joints[name];
  return mimic && Object.hasOwn(joints, mimic.joint)
    ? joints[mimic.joint] * mimic.multiplier + mimic.offset
    : undefined;
}

export interface PathOptions {
  /** Whether a parameter is free or has left its initial value. The others are left out of the path, for speed. */
  isLive: (at: number) => boolean;
  /** Where this sample's own error of a joint is. */
  errorAt?: ReadonlyMap<Joint, number>;
}

/** With each run of motions that no parameter changes as one. */
function merged(motions: readonly Motion[]): Motion[] {
  const path: Motion[] = [];
  for (const motion of motions) {
    const last = path.at(-1);
    if (motion.kind === 'transform' || (motion.kind !== 'fixed' && motion.amount.some(({ at }) => at !== undefined)))
      path.push(motion);
    else if (last?.kind === 'fixed') last.pose = trace([last, motion], []);
    else path.push({ kind: 'fixed', pose: trace([motion], []) });
  }
  return path;
}

/** A joint moves as `origin · mount · motion(offset + gearing × reading − backlash × approach / 2)`. */
export class ArmModel {
  readonly parameters: Parameter[] = [];
  /** The moving joints between any sensor and its target. */
  readonly joints: Joint[] = [];
  readonly sensors = new Map<string, { mount: Mount; at: number; joint?: Joint }>();
  readonly targets = new Map<string, { mount: Mount; at: number }>();
  /** The share by which the whole robot is larger than the measurements' metre makes it. */
  readonly #scaleAt: number;
  readonly #places = new Map<string, number>();
  /** By joint, where its mount starts and, if it moves, its offset. */
  readonly #placesOf = new Map<Joint, (number | undefined)[]>();
  readonly #chains = new Map<string, Joint[][]>();

  constructor(
    readonly robot: Robot,
    samples: readonly ArmSample[],
  ) {
    const views = samples.flatMap((sample) => sample.views);
    for (const { target } of views)
      this.targets.set(target.name, { mount: target, at: this.#six(target.name, 'target') });
    for (const view of views) {
      const joint = view.sensor.place === 'frame' ? mountingJoint(this.chainOf(view)[0]) : undefined;
      const at = this.#six(joint?.name ?? view.sensor.name, 'sensor');
      if (!this.sensors.has(view.sensor.name)) this.sensors.set(view.sensor.name, { mount: view.sensor, at, joint });
    }
    const joints = new Set(views.flatMap((view) => this.chainOf(view).toReversed().flat()));
    for (const joint of joints) this.#addJoint(joint);
    for (const view of views) this.#addLens(view);
    this.#scaleAt = this.#add('robot', 'scale', 'scale', '');
  }

  initial(): Float64Array {
    return Float64Array.from(this.parameters, ({ initial }) => initial);
  }

  find(name: string): number | undefined {
    return this.#places.get(name);
  }

  /** For names that the model itself gave. */
  at(name: string): number {
    const at = this.find(name);
    if (at === undefined) throw new Error(`The model has no parameter ${name}`);
    return at;
  }

  namesOf(places: readonly number[]): string[] {
    return places.map((at) => this.parameters[at].name);
  }

  of(...families: Family[]): number[] {
    return families.flatMap((family) =>
      [...this.parameters.keys()].filter((at) => this.parameters[at].family === family),
    );
  }

  knows({ sensor, target }: View): boolean {
    return this.sensors.has(sensor.name) && this.targets.has(target.name);
  }

  chainOf({ sensor, target }: Pick<View, 'sensor' | 'target'>): Joint[][] {
    const key = `${sensor.link}\n${target.link}`;
    const chain = this.#chains.get(key) ?? chainBetween(this.robot, sensor, target);
    this.#chains.set(key, chain);
    return chain;
  }

  /** To the sensor and to the target, from the last link that they share. */
  paths(view: Pick<View, 'sensor' | 'target'>, stance: Stance, options: PathOptions): [Motion[], Motion[]] {
    const [toSensor, toTarget] = this.chainOf(view).map((joints) => this.along(joints, stance, options));
    const sensor = this.sensors.get(view.sensor.name);
    if (sensor && !sensor.joint) toSensor.push({ kind: 'transform', at: sensor.at });
    return [toSensor, [...toTarget, { kind: 'transform', at: this.at(`${view.target.name}.x`) }]];
  }

  along(joints: readonly Joint[], stance: Stance, { isLive, errorAt }: PathOptions): Motion[] {
    const motions = joints.flatMap((joint): Motion[] => {
      const path: Motion[] = [{ kind: 'fixed', pose: joint.origin }];
      const [isScaled, reach] = [isLive(this.#scaleAt), translationOf(joint.origin)];
      if (isScaled && norm(reach) > 0)
        path.unshift({ kind: 'slide', axis: normalize(reach), amount: [{ at: this.#scaleAt, factor: norm(reach) }] });
      const [mountAt, at] = this.#placesOf.get(joint) ?? [];
      if (mountAt !== undefined && sixFrom(mountAt).some(isLive)) path.push({ kind: 'transform', at: mountAt });
      if (!moves(joint)) return path;
      const reading = readingOf(joint, stance) ?? 0;
      const geared = at !== undefined && isLive(at + DRIVE.gearing);
      const amount: Summand[] = [geared ? { at: at + DRIVE.gearing, factor: reading } : { factor: reading }];
      const approach = Object.hasOwn(stance.approach, joint.name) ? stance.approach[joint.name] : 0;
      if (at !== undefined && isLive(at)) amount.push({ at, factor: 1 });
      if (at !== undefined && isLive(at + DRIVE.backlash))
        amount.push({ at: at + DRIVE.backlash, factor: -approach / 2 });
      if (isScaled && joint.type === 'prismatic') amount.push({ at: this.#scaleAt, factor: reading });
      if (errorAt?.has(joint)) amount.push({ at: errorAt.get(joint), factor: 1 });
      return [...path, { kind: joint.type === 'prismatic' ? 'slide' : 'turn', axis: joint.axis, amount }];
    });
    return merged(motions);
  }

  #add(owner: string, key: string, family: Family, unit: Unit, initial = 0): number {
    const name = `${owner}.${key}`;
    const at = this.find(name) ?? this.parameters.push({ name, owner, family, unit, initial }) - 1;
    this.#places.set(name, at);
    return at;
  }

  #six(owner: string, family: Family): number {
    return this.find(`${owner}.x`) ?? SIX.map((key, axis) => this.#add(owner, key, family, axis < 3 ? 'm' : 'rad'))[0];
  }

  #addJoint(joint: Joint): void {
    const places = [this.#six(joint.name, 'link')];
    this.#placesOf.set(joint, places);
    if (!moves(joint)) return;
    this.joints.push(joint);
    places.push(this.#add(joint.name, 'offset', 'offset', unitOf(joint)));
    this.#add(joint.name, 'gearing', 'gearing', '', 1);
    this.#add(joint.name, 'backlash', 'backlash', unitOf(joint));
  }

  #addLens(view: View): void {
    const [camera, owner] = [cameraOf(view), lensName(view)];
    if (!camera) return;
    if (this.find(`${owner}.fx`) === undefined) {
      for (const key of PINHOLE) this.#add(owner, key, 'lens', 'px', camera[key]);
      camera.distortion.forEach((value, term) => this.#add(owner, `d${term}`, 'distortion', '', value));
    }
    if (view.measurement.kind === 'pixels') return;
    this.#add(owner, 'z_offset', 'lens', 'm');
    this.#add(owner, 'z_scaling', 'lens', '');
  }
}
