import { fork, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { InputError, messageOf } from '../../../shared/errors';
import type { RosTarget } from '../../../shared/live';
import { Channel, type Envelope } from './channel';
import { prefixesOf, rosEnvironment, type Environment } from './install/environment';
import { Interfaces } from './install/interfaces';
import { lastWordsOf, NODE_FLAGS } from './install/run';
import { prepareRuntime, type Preparation } from './install/runtime';
import type { ChildTask, Order, Report } from './protocol';
import { openSpoolFile } from './spool';

export interface LinkOptions extends Partial<Preparation> {
  /** The node's name. Default: `boresight_` and a random suffix. */
  name?: string;
}

export interface Supervised {
  onUp(interfaces: Interfaces): void;
  onDown(reason: string): void;
  onReport(report: Report): void;
}

/** The build puts every chunk beside the child's entry. */
const CHILD_FILE = './ros-child.js';
const RETRY_MS = [100, 500, 2000, 5000];
/** A child that lasted this long starts the delays afresh. */
const STEADY_MS = 5000;
/** Counted in ticks, so that a pause of our own is not held against the child. */
const HUNG_AFTER_TICKS = 20;
const TICK_MS = 1000;
const LEAVING_MS = 6000;
/** Output that the child cannot keep up with is dropped, so that no command waits long behind it. */
const CAPACITY_BYTES = 16 * 2 ** 20;

/** All that a child needs, made or taken from the cache. It joins no domain. */
export async function prepare(
  target: RosTarget,
  options: LinkOptions,
): Promise<{ env: Environment; runtime: string; entry: string }> {
  const entry = options.entry ?? fileURLToPath(new URL(CHILD_FILE, import.meta.url));
  const env = await rosEnvironment(target);
  return { env, entry, runtime: await prepareRuntime(env, { ...options, entry }) };
}

/** Keeps one ROS child running: starts it, notices its death or its silence, and starts another. */
export class Supervisor {
  readonly #closing = new AbortController();
  readonly #name: string;
  #child?: ChildProcess;
  #channel?: Channel<Order, Report>;
  #failures = 0;

  constructor(
    private readonly target: RosTarget,
    private readonly options: LinkOptions,
    private readonly owner: Supervised,
  ) {
    this.#name = options.name ?? `boresight_${randomBytes(3).toString('hex')}`;
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  /** Sources the setup anew each time, so a package that was added meanwhile is found. */
  async start(signal = this.options.signal): Promise<void> {
    const { env, runtime, entry } = await prepare(this.target, { ...this.options, signal });
    signal?.throwIfAborted();
    const task: ChildTask = { task: 'node', runtime, name: this.#name };
    const [inFd, outFd] = [openSpoolFile(), openSpoolFile()];
    const child = fork(entry, [JSON.stringify(task)], {
      env,
      execArgv: NODE_FLAGS,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc', inFd, outFd],
    });
    child.once('close', () => [inFd, outFd].forEach((fd) => closeSync(fd)));
    const post = (envelope: Envelope<Order>, onSent: () => void): unknown =>
      child.connected && child.send(envelope, onSent);
    const channel = new Channel<Order, Report>({ post, inFd, outFd, capacityBytes: CAPACITY_BYTES });
    await this.#watch(child, channel, new Interfaces(prefixesOf(env)));
  }

  /** False if there is no child to take it, or no room for its bytes. */
  send(order: Order): boolean {
    return !!this.#child?.connected && !!this.#channel?.send(order);
  }

  /** Replaces the child with a new one. */
  async restart(): Promise<void> {
    this.#failures = 0;
    await this.#dismiss();
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#dismiss();
  }

  async #dismiss(): Promise<void> {
    const child = this.#child;
    if (!child) return;
    const exited = once(child, 'exit');
    const deadline = setTimeout(() => child.kill('SIGKILL'), LEAVING_MS);
    this.send({ op: 'leave' });
    await exited.catch(() => undefined);
    clearTimeout(deadline);
  }

  #watch(child: ChildProcess, channel: Channel<Order, Report>, interfaces: Interfaces): Promise<void> {
    const lastWords = lastWordsOf(child);
    const startMs = performance.now();
    let quietTicks = -HUNG_AFTER_TICKS;
    const watchdog = setInterval(() => ++quietTicks > HUNG_AFTER_TICKS && child.kill('SIGKILL'), TICK_MS);
    return new Promise((resolve, reject) => {
      child.on('error', reject).on('message', (envelope: Envelope<Report>) => {
        quietTicks = 0;
        const report = this.#child === child || child.connected ? channel.open(envelope) : undefined;
        if (report?.op !== 'ready') return report && this.#child === child && this.owner.onReport(report);
        if (this.#closing.signal.aborted) child.disconnect();
        else {
          [this.#child, this.#channel] = [child, channel];
          this.owner.onUp(interfaces);
        }
        return resolve();
      });
      child.on('close', () => reject(new InputError(`ROS 2 could not start.\n${lastWords()}`)));
      child.on('exit', (status, signal) => {
        clearInterval(watchdog);
        if (this.#child !== child) return;
        this.#child = undefined;
        if (performance.now() - startMs > STEADY_MS) this.#failures = 0;
        this.owner.onDown(
          status === 0 ? 'The ROS 2 process was closed.' : `The ROS 2 process ended (${signal ?? `status ${status}`}).`,
        );
        void this.#recover();
      });
    });
  }

  async #recover(): Promise<void> {
    const { signal } = this.#closing;
    while (!signal.aborted) {
      try {
        await sleep(RETRY_MS[Math.min(this.#failures++, RETRY_MS.length - 1)], undefined, { signal });
        return await this.start(signal);
      } catch (error) {
        if (!signal.aborted) this.owner.onDown(messageOf(error));
      }
    }
  }
}
