import type { Dialect } from '../robot/profiles';
import type { JointPose } from '../robot/route';

interface Axis {
  position: number;
  velocity: number;
  target: number;
  speed: number;
  limits: [number, number];
}

export const STOWED: JointPose = { lift: 0.15, arm: 0, wrist_yaw: 3.14, wrist_pitch: 0, wrist_roll: 0 };
/** Per second, where a goal names none. */
const USUAL_SPEED: JointPose = { lift: 0.3, arm: 0.4 };
const USUAL_TURN = 3;
/** With its torque off, the wrist sinks to this angle. */
const DROOP_RAD = 0.3;

/** The simulated robot's joints and base, as they truly are. */
export class Mechanism {
  readonly axes = new Map<string, Axis>();
  base = { x: 0, y: 0, yaw: 0 };
  twist = { forward: 0, left: 0, turn: 0 };
  /** The runstop holds every joint. Their targets stay. */
  held = false;
  /** Something is in the way of the lift and the arm. */
  obstructed = false;

  constructor(private readonly dialect: Dialect) {
    for (const { name, limits } of dialect.joints) {
      const position = STOWED[name] ?? 0;
      this.axes.set(name, {
        position,
        target: position,
        velocity: 0,
        speed: 0,
        limits: limits ?? [-Infinity, Infinity],
      });
    }
  }

  get pose(): JointPose {
    return Object.fromEntries([...this.axes].map(([name, { position }]) => [name, position]));
  }

  /** A target beyond the limits ends at them. */
  command(name: string, target: number, speed?: number): void {
    const axis = this.axes.get(name);
    if (!axis || !Number.isFinite(target)) return;
    axis.target = Math.min(axis.limits[1], Math.max(axis.limits[0], target));
    axis.speed = Math.abs(speed || (USUAL_SPEED[name] ?? USUAL_TURN));
  }

  halt(names: Iterable<string> = this.axes.keys()): void {
    for (const name of names) this.command(name, this.pose[name]);
  }

  isThere(name: string): boolean {
    return this.axes.get(name)?.position === this.axes.get(name)?.target;
  }

  step(seconds: number): void {
    for (const [name, axis] of this.axes) {
      const blocked = this.obstructed && (name === 'lift' || name === 'arm');
      if (blocked) axis.target = axis.position;
      const droops = this.held && this.dialect.model === 'stretch4' && name === 'wrist_pitch';
      if (droops) this.command(name, Math.max(axis.position, DROOP_RAD));
      const reach = this.held && !droops ? 0 : axis.speed * seconds;
      const gap = axis.target - axis.position;
      const next = Math.abs(gap) <= reach ? axis.target : axis.position + Math.sign(gap) * reach;
      axis.velocity = (next - axis.position) / seconds;
      axis.position = next;
    }
    if (this.held) this.twist = { forward: 0, left: 0, turn: 0 };
    const { forward, left, turn } = this.twist;
    const { x, y, yaw } = this.base;
    const [cos, sin] = [Math.cos(yaw) * seconds, Math.sin(yaw) * seconds];
    this.base = { x: x + forward * cos - left * sin, y: y + forward * sin + left * cos, yaw: yaw + turn * seconds };
  }
}
