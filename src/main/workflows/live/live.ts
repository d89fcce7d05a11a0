import { setTimeout as sleep } from 'node:timers/promises';
import type { RosTarget } from '../../../shared/live';
import { RosLink } from '../../sources/ros/link';
import { LiveSource } from '../../sources/ros/live/live-source';
import { correctArm } from '../../sources/ros/robot/correct-arm';
import { RobotDriver } from '../../sources/ros/robot/driver';
import type { LinkOptions } from '../../sources/ros/supervisor';
import { areMet, type Needs } from './needs';

/** DDS has no moment at which discovery is over. A graph that stays the same this long is taken as whole. */
const STEADY_MS = 1500;
/** A node whose first announcement was lost repeats it after 3 s. */
const EMPTY_MS = 4000;
const LONGEST_MS = 10_000;
const NEEDED_MS = 15_000;
/** DDS keeps to the network interfaces that it started with, so a robot that has gone is looked for afresh this often. */
const AFRESH_MS = 15_000;

/** One connection to a ROS 2 domain: the link, its data and its robot. */
export class Live {
  readonly source: LiveSource;
  readonly driver: RobotDriver;
  readonly #timer: NodeJS.Timeout;
  readonly #closers: (() => unknown)[] = [];
  #changedMs = performance.now();

  private constructor(readonly link: RosLink) {
    this.source = new LiveSource(link);
    this.driver = new RobotDriver(link);
    this.source.correct = (message) => correctArm(message, this.driver.robot);
    for (const event of ['graph', 'up', 'down'] as const) link.on(event, () => (this.#changedMs = performance.now()));
    this.#timer = setInterval(() => {
      const isDeserted = link.graph.nodes.length === 0 && performance.now() - this.#changedMs > AFRESH_MS;
      if (isDeserted && this.source.feeds.size > 0) void link.supervisor.restart();
    }, AFRESH_MS / 3).unref();
  }

  static async connect(target: RosTarget, options?: LinkOptions): Promise<Live> {
    return new Live(await RosLink.open(target, options));
  }

  /** Whether the other nodes have had time to be found. */
  get isDiscovered(): boolean {
    const steadyMs = this.link.graph.nodes.length > 0 ? STEADY_MS : EMPTY_MS;
    return !this.link.downReason && performance.now() - this.#changedMs > steadyMs;
  }

  /** It gives up in silence, since the work that follows can say better what is missing. */
  async discover(signal?: AbortSignal, needs: Needs = {}): Promise<void> {
    const startMs = performance.now();
    const hasWaited = (limitMs: number): boolean => performance.now() - startMs > limitMs;
    const isOver = (): boolean =>
      areMet(needs, this) ? needs.urgent || this.isDiscovered || hasWaited(LONGEST_MS) : hasWaited(NEEDED_MS);
    while (!isOver() && (needs.urgent || !signal?.aborted)) await sleep(50);
  }

  /** For what lives as long as the connection. */
  onClose(end: () => unknown): void {
    this.#closers.push(end);
  }

  /** Stops whatever it had set moving. */
  async close(): Promise<void> {
    clearInterval(this.#timer);
    await this.driver.close();
    await Promise.allSettled(this.#closers.splice(0).map(async (end) => end()));
    await this.link.close();
  }
}
