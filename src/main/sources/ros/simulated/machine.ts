import { setTimeout as sleep } from 'node:timers/promises';
import type { Parameter } from '../robot/parameters';
import type { Dialect } from '../robot/profiles';
import type { JointPose } from '../robot/route';
import { Mechanism, STOWED } from './mechanism';

export interface MachineOptions {
  dialect: Dialect;
  homed: boolean;
  /** From 0 to 1. */
  charge: number;
  /** Joints and battery run this many times faster than life. */
  speed: number;
}

export const BUSY_MODES = ['homing', 'stowing', 'runstopped'];
const HOMING: JointPose[] = [{ lift: 1.2 }, { arm: 0.2 }, { arm: 0, wrist_yaw: 0 }, { wrist_yaw: 3.14 }, { lift: 0.6 }];
const STOWING: JointPose[] = [
  { arm: 0 },
  { wrist_yaw: STOWED.wrist_yaw, wrist_pitch: 0, wrist_roll: 0 },
  { lift: STOWED.lift },
];
const BATTERY_LASTS_S = 8 * 3600;
const ALERT_CHARGE = 0.1;
/** The Stretch 4's driver never applies its own timeout. This stands for the firmware's, whose period is not published. */
const FIRMWARE_WATCHDOG_S = 2;

/** The state that both drivers keep: mode, homing, runstop, battery and the base's watchdog. */
export class Machine {
  readonly mechanism: Mechanism;
  readonly isFour: boolean;
  readonly parameters: Map<string, Parameter>;
  mode: string;
  homed: boolean;
  runstopped = false;
  charge: number;
  #modeBeforeRunstop = '';
  #twistAgeS = 0;

  constructor(readonly options: MachineOptions) {
    this.mechanism = new Mechanism(options.dialect);
    this.isFour = options.dialect.model === 'stretch4';
    this.mode = this.isFour ? 'navigation' : 'position';
    this.homed = options.homed;
    this.charge = options.charge;
    const own = this.isFour
      ? { action_timeout: 3, velocity_timeout: 0.5, sensitivity: 'default' }
      : { fail_out_of_range_goal: false, rate: 30, timeout: 0.5 };
    this.parameters = new Map(
      Object.entries({ mode: this.mode, broadcast_odom_tf: false, ...own }) as [string, Parameter][],
    );
  }

  /** As unguarded as the drivers: any text, at any time. */
  setMode(mode: string): void {
    this.mode = mode;
    this.parameters.set('mode', mode);
  }

  setRunstop(engaged: boolean): void {
    if (engaged === this.runstopped) return;
    this.runstopped = this.mechanism.held = engaged;
    if (engaged) this.#modeBeforeRunstop = this.mode;
    // The Stretch 4 keeps its targets, and so takes up an uncancelled move on release.
    if (engaged && !this.isFour) this.mechanism.halt();
    this.mode = engaged ? 'runstopped' : this.#modeBeforeRunstop;
  }

  stop(): void {
    const names = [...this.mechanism.axes.keys()];
    this.mechanism.halt(this.isFour ? names : names.filter((name) => name !== 'wrist_pitch' && name !== 'wrist_roll'));
    this.mechanism.twist = { forward: 0, left: 0, turn: 0 };
  }

  drive(forward: number, left: number, turn: number): void {
    if (!this.options.dialect.baseModes.includes(this.mode) || this.runstopped) return;
    this.mechanism.twist = { forward, left: this.isFour ? left : 0, turn };
    this.#twistAgeS = 0;
  }

  async home(): Promise<{ success: boolean; message: string }> {
    const problem = await this.#perform('homing', HOMING);
    this.homed ||= !problem;
    return { success: !problem, message: problem ?? 'Homed.' };
  }

  async stow(): Promise<{ success: boolean; message: string }> {
    const problem = this.homed ? await this.#perform('stowing', STOWING) : 'The robot is not homed.';
    // A Stretch 2 or 3 reports success even when it refused.
    return { success: !problem || !this.isFour, message: problem ?? 'Stowed.' };
  }

  step(seconds: number): void {
    this.#twistAgeS += seconds;
    const timeoutS = this.isFour ? FIRMWARE_WATCHDOG_S : Number(this.parameters.get('timeout'));
    if (this.#twistAgeS > timeoutS) this.mechanism.twist = { forward: 0, left: 0, turn: 0 };
    this.mechanism.step(seconds * this.options.speed);
    this.charge = Math.max(0, this.charge - (seconds * this.options.speed) / BATTERY_LASTS_S);
    if (this.isFour && this.charge <= ALERT_CHARGE) this.setRunstop(true);
  }

  async #perform(mode: string, stages: JointPose[]): Promise<string | undefined> {
    if (BUSY_MODES.includes(this.mode) || this.runstopped) return `Refused in mode ${this.mode}.`;
    const earlier = this.mode;
    this.mode = mode;
    for (const stage of stages) {
      const isThere = (): boolean =>
        Object.entries(stage).every(
          ([name, target]) => (this.mechanism.command(name, target), this.mechanism.isThere(name)),
        );
      while (!isThere() && !this.runstopped) await sleep(20);
      // The undefined state: on release the mode goes back to this routine's, and stays there.
      if (this.runstopped) return (this.mechanism.halt(), 'Interrupted by the runstop.');
    }
    this.mode = earlier;
    return undefined;
  }
}
