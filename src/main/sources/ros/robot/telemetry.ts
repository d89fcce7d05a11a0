import { InputError } from '../../../../shared/errors';
import type { BatteryView } from '../../../../shared/live';
import type { RawMessage } from '../../../formats/recording';
import { createDecoder } from '../../../formats/ros/codec';
import { readJointState, readString } from '../../../formats/ros/robot-messages';
import { Wire } from '../../../formats/ros/wire';
import type { Robot } from '../../../robot/model';
import { parseUrdf } from '../../../robot/urdf';
import type { RosLink } from '../link';
import { nowNs } from '../protocol';
import { ArmScale } from './arm-scale';
import { stretch3Battery, stretch4Battery, type BatteryState } from './battery';
import { getParameter } from './parameters';
import { isStretch, SLOW, STRETCH4_REWORKED, STRETCH4_SEGMENTS, TYPES, type JointSpec, type Profile } from './profiles';

export const TICK_MS = 100;
/** Counted in ticks, so that a pause of our own is not held against the robot. */
const STALE_TICKS = 10;
const STALE_NS = BigInt(STALE_TICKS * TICK_MS) * 1_000_000n;
const SLOW_TICKS = 10;
/** Less than this is noise. */
const MOVED = 0.003;

interface Reading {
  position: number;
  stampNs: bigint;
  tick: number;
  /** Where and when it last moved. */
  rest: { position: number; sinceNs: bigint };
}

type Diagnostics = { status: { name: string; values: { key: string; value: string }[] }[] };

/** What one run of a robot's driver says about itself. It commands nothing. */
export class Telemetry {
  mode?: string;
  homed?: boolean;
  runstopped?: boolean;
  battery?: BatteryView;
  /** The driver's revision, or the controller's joints, have been asked for. */
  identified = false;
  /** A runstop fell into homing or stowing. */
  undefinedState = false;
  /** Of the newest joint state, by the robot's clock. */
  stampNs = 0n;
  timeJumps = 0;
  readonly armScale = new ArmScale();
  readonly #readings = new Map<string, Reading>();
  readonly #liveLimits = new Map<string, [number, number]>();
  readonly #ends: (() => void)[] = [];
  #description?: Robot;
  #controlled?: readonly string[];
  #asking = false;
  #tick = 0;

  constructor(
    private readonly link: RosLink,
    public profile: Profile,
    private readonly onChange: () => void,
  ) {
    this.#listen(profile.jointStates, (message) => this.#readJoints(message));
    if (isStretch(profile)) this.#listenToStretch();
    else
      this.#listen(
        '/robot_description',
        ({ data }) => (this.#description = parseUrdf(readString(data, 'cdr'), '/robot_description')),
      );
    this.#ask();
  }

  /** Those that the robot reports, with the narrower of the known and the live limits. */
  get joints(): JointSpec[] {
    const specs = isStretch(this.profile) ? this.profile.joints : this.#genericJoints();
    return specs
      .filter(({ states }) => states.every((name) => this.#readings.has(name)))
      .map((spec) => {
        const live = [spec.command, spec.name, `joint_${spec.name}`]
          .map((name) => this.#liveLimits.get(name))
          .find(Boolean);
        if (!live || !spec.limits) return spec;
        return { ...spec, limits: [Math.max(spec.limits[0], live[0]), Math.min(spec.limits[1], live[1])] };
      });
  }

  get fresh(): boolean {
    const { joints } = this;
    const isFresh = (name: string): boolean =>
      this.#tick - (this.#readings.get(name)?.tick ?? -Infinity) <= STALE_TICKS;
    return joints.length > 0 && joints.every(({ states }) => states.every(isFresh));
  }

  /** As the driver gives it. */
  reported({ states }: JointSpec): number {
    return states.reduce((sum, name) => sum + (this.#readings.get(name)?.position ?? NaN), 0);
  }

  /** The least and the most that the joint may be at. They differ only for an arm whose factor is not yet known. */
  bounds(spec: JointSpec): [number, number] {
    const reported = this.reported(spec);
    return spec.states === STRETCH4_SEGMENTS ? this.armScale.bounds(reported) : [reported, reported];
  }

  /** Every joint state under the driver's names, with the arm corrected. */
  jointStates(): Record<string, number> {
    const factorOf = (name: string): number => (STRETCH4_SEGMENTS.includes(name) && this.armScale.factor) || 1;
    return Object.fromEntries([...this.#readings].map(([name, { position }]) => [name, position * factorOf(name)]));
  }

  /** Seconds for which none of these has moved. */
  stillS(specs: readonly JointSpec[]): number {
    const readings = specs.flatMap(({ states }) => states.flatMap((name) => this.#readings.get(name) ?? []));
    return Math.min(...readings.map(({ stampNs, rest }) => Number(stampNs - rest.sinceNs) / 1e9));
  }

  tick(): void {
    if (++this.#tick % SLOW_TICKS === 0) this.#ask();
  }

  close(): void {
    for (const end of this.#ends) end();
  }

  #listen(name: string, read: (message: RawMessage) => unknown, everyTicks = 0): void {
    let lastTick = -Infinity;
    const listener = (message: RawMessage): void => {
      if (this.#tick - lastTick < everyTicks) return;
      lastTick = this.#tick;
      try {
        read(message);
      } catch {
        // What cannot be read stays unknown or goes stale, and either forbids motion.
      }
    };
    this.#ends.push(this.link.subscribe(this.profile.prefix + name, listener));
  }

  #listenSlowly<Message>(name: string, read: (message: Message) => unknown, everyTicks = SLOW_TICKS): void {
    let decode: ((data: Uint8Array) => unknown) | undefined;
    this.#listen(
      name,
      ({ topic, data }) => {
        const known = decode ? undefined : this.link.topics().find((other) => other.name === topic);
        decode ??= known && createDecoder(known);
        if (decode) read(decode(data) as Message);
      },
      everyTicks,
    );
  }

  #listenToStretch(): void {
    const flag = (data: Uint8Array): boolean => new Wire(data, 'cdr').uint8() !== 0;
    const isThree = this.profile.model === 'stretch3';
    this.#listen('/mode', ({ data }) => this.#set('mode', readString(data, 'cdr')));
    this.#listen('/is_homed', ({ data }) => this.#set('homed', flag(data)));
    this.#listen('/is_runstopped', ({ data }) => this.#set('runstopped', flag(data)));
    this.#listenSlowly<BatteryState>(
      '/battery',
      (state) => (this.battery = (isThree ? stretch3Battery : stretch4Battery)(state)),
    );
    if (isThree) {
      this.#listenSlowly<{ name: string[]; position: number[]; velocity: number[] }>(
        '/joint_limits',
        ({ name, position, velocity }) => name.forEach((joint, i) => this.#limit(joint, [position[i], velocity[i]])),
        0,
      );
    } else {
      this.#listenSlowly<Diagnostics>('/joint_states_diagnostics', ({ status }) => {
        for (const { key, value } of status.find(({ name }) => name === 'soft_motion_limits')?.values ?? []) {
          this.#limit(
            key,
            value
              .replace(/np\.float\d+|[[\]()]/g, '')
              .split(',')
              .map(parseFloat),
          );
        }
      });
    }
  }

  #limit(joint: string, ends: number[]): void {
    if (ends.length === 2 && ends.every(Number.isFinite))
      this.#liveLimits.set(joint, [Math.min(...ends), Math.max(...ends)]);
  }

  #set<Key extends 'mode' | 'homed' | 'runstopped'>(key: Key, value: this[Key]): void {
    if (this[key] === value) return;
    const wasBusy = this.mode === 'homing' || this.mode === 'stowing';
    this[key] = value;
    if (wasBusy && (this.runstopped || this.mode === 'runstopped')) this.undefinedState = true;
    this.onChange();
  }

  #readJoints({ data, logTimeNs }: RawMessage): void {
    if (nowNs() - logTimeNs > STALE_NS) return;
    const state = readJointState(data, 'cdr');
    const stampNs = state.stampNs || logTimeNs;
    for (const [name, position] of Object.entries(state.positions)) {
      const last = this.#readings.get(name);
      // A relay that repeats an old state says nothing of now.
      if (last?.stampNs === stampNs || !Number.isFinite(position)) continue;
      const jumped = last !== undefined && stampNs < last.stampNs - STALE_NS;
      if (jumped) this.timeJumps++;
      const rests = last && !jumped && Math.abs(position - last.rest.position) < MOVED;
      this.#readings.set(name, {
        position,
        stampNs,
        tick: this.#tick,
        rest: rests ? last.rest : { position, sinceNs: stampNs },
      });
    }
    this.stampNs = stampNs;
  }

  #genericJoints(): JointSpec[] {
    const described = new Map(this.#description?.joints.map((joint) => [joint.name, joint]));
    const names = this.#controlled ?? [...this.#readings.keys()].filter((name) => !described.get(name)?.mimic);
    return names.map((name) => {
      const { type, limit } = described.get(name) ?? {};
      const unit = type === 'prismatic' ? 'm' : 'rad';
      const limits: JointSpec['limits'] =
        type === 'continuous' ? [-Infinity, Infinity] : limit && [limit.lower, limit.upper];
      return { name, command: name, states: [name], unit, limits, speed: SLOW[unit] };
    });
  }

  /** Repeats the questions that have had no answer. */
  #ask(): void {
    if (this.#asking) return;
    this.#asking = true;
    this.#identify()
      .catch((error: unknown) => error instanceof InputError || Promise.reject(error))
      .finally(() => (this.#asking = false));
  }

  async #identify(): Promise<void> {
    const { model, node, prefix } = this.profile;
    if (!this.identified && node) {
      const answer = await getParameter(this.link, node, model === 'generic' ? 'joints' : 'joint_mode.lift');
      if (model === 'generic') this.#controlled = Array.isArray(answer) ? answer : undefined;
      else if (answer !== undefined) this.profile = { ...this.profile, ...STRETCH4_REWORKED };
    }
    this.identified = true;
    if (model === 'stretch3' && this.#liveLimits.size === 0)
      await this.link.call(`${prefix}/get_joint_states`, TYPES.trigger);
  }
}
