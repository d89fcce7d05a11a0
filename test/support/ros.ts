// Real ROS 2 for Vitest, Playwright and benchmarks. Every process gets its environment from the one setup file, which
// confines DDS to loopback.
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { RosLink } from '../../src/main/sources/ros/link';
import { Live } from '../../src/main/workflows/live/live';

// All three runners start in the project's root, and a bundled benchmark cannot find it from its own place.
const inProject = (path: string) => resolve(path);
let setup = process.env.BORESIGHT_ROS_SETUP;

export const rosSetup = () =>
  (setup ??= execFileSync(inProject('test/tools/ros-runtime'), { encoding: 'utf8' }).trim());

/** For `describe.skipIf(lacksRos('…'))`. Says why a suite is skipped; in CI a suite that cannot run fails. */
export function lacksRos(suite: string) {
  if (process.platform === 'linux' && rosSetup()) return false;
  const reason = `${suite} needs ROS 2, which test/tools/ros-runtime could not lay out`;
  if (process.env.CI) throw new Error(reason);
  console.warn(`Skipped: ${reason}.`);
  return true;
}

/** Waits for a value that is not falsy. The limit is for a hang, not for speed. */
export async function eventually<T>(look: () => T | Promise<T>, limitS = 60) {
  for (const endMs = Date.now() + limitS * 1000; Date.now() < endMs; await sleep(20)) {
    const value = await look();
    if (value) return value;
  }
  throw new Error(`Still false after ${limitS} s: ${look}`);
}

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A domain that no other test on this machine has. Above 101 its ports would be ephemeral ones. */
function claimDomain() {
  for (;;) {
    const domainId = 20 + Math.floor(Math.random() * 80);
    const claim = join(tmpdir(), `boresight-test-domain-${domainId}`);
    try {
      writeFileSync(claim, String(process.pid), { flag: 'wx' });
      return { domainId, claim };
    } catch {
      if (!isAlive(Number(readFileSync(claim, 'utf8')))) rmSync(claim, { force: true });
    }
  }
}

/** Kills a ROS process outright, and removes the 64 MB of shared memory that it would leave behind. */
export function killOutright(pid: number) {
  const target = (fd: string) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return '';
    }
  };
  const locks = readdirSync(`/proc/${pid}/fd`)
    .map(target)
    .filter((path) => /^\/dev\/shm\/fast\w+_[0-9a-f]{16}_el$/.test(path));
  process.kill(pid, 'SIGKILL');
  for (const lock of locks) for (const path of [lock, lock.slice(0, -3)]) rmSync(path, { force: true });
}

async function end(child: ChildProcess) {
  if (child.exitCode !== null || child.signalCode) return;
  child.kill('SIGINT');
  const deadline = setTimeout(() => child.kill('SIGKILL'), 10_000);
  await once(child, 'exit');
  clearTimeout(deadline);
}

/** One test's own domain, and everything that it starts there. */
export class RosWorld {
  readonly target: { setup: string; domainId: number };
  /** For a command: `boresight('topics', ...world.flags)`. */
  readonly flags: string[];
  readonly #ends: (() => unknown)[];

  constructor(setupFile = rosSetup()) {
    const { domainId, claim } = claimDomain();
    this.target = { setup: setupFile, domainId };
    this.flags = ['--setup', setupFile, '--domain', String(domainId)];
    this.#ends = [() => rmSync(claim, { force: true })];
  }

  /** Boresight's end, on the built child. */
  async link() {
    const link = await RosLink.open(this.target, { entry: inProject('out/main/ros-child.js') });
    this.onClose(() => link.close());
    return link;
  }

  /** The link with its data and its robot, as the window and the commands have them. */
  async connect() {
    const live = await Live.connect(this.target, { entry: inProject('out/main/ros-child.js') });
    this.onClose(() => live.close());
    return live;
  }

  /** An rclpy node that runs `python`, which may use what peer.py defines. `next` gives what it says, in order. */
  peer(python: string, name = 'peer', setupFile = this.target.setup) {
    const words = [setupFile, inProject('test/support/peer.py'), python, name];
    const env = { ...process.env, ROS_DOMAIN_ID: String(this.target.domainId) };
    const child = spawn('bash', ['-c', 'source "$0" && exec python3 "$@"', ...words], { env });
    this.onClose(() => end(child));
    let errors = '';
    child.stderr.on('data', (text) => (errors += text));
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    const next = async () => {
      for (let line = await lines.next(); !line.done; line = await lines.next()) {
        // Fast DDS logs to standard output, in colour.
        if (!line.value.includes('\x1b')) return JSON.parse(line.value);
      }
      await sleep(100);
      throw new Error(`The peer ended without a word.\n${errors}`);
    };
    return { child, next, stop: () => end(child) };
  }

  /** An rclpy node that runs `python` and then stays. The function that is returned has it evaluate an expression. */
  console(python: string, name?: string) {
    const indent = /^ *(?=\S)/m.exec(python)?.[0] ?? '';
    const { child, next } = this.peer(`${python}\n${indent}answer_questions()`, name);
    return (expression: string) => {
      child.stdin.write(`${JSON.stringify(expression)}\n`);
      return next();
    };
  }

  /** Starts a command on this domain, and waits until its standard error matches. `stop` gives what it printed. */
  async command(args: string[], ready: RegExp) {
    const child = spawn(process.execPath, [inProject('bin/boresight.js'), ...args, ...this.flags]);
    this.onClose(() => end(child));
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (text) => (output[name] += text));
    const closed = once(child, 'close');
    await eventually(() => ready.test(output.stderr) || child.exitCode !== null);
    if (!ready.test(output.stderr)) throw new Error(`boresight ${args.join(' ')} ended: ${output.stderr}`);
    return {
      child,
      output,
      stop: () =>
        end(child)
          .then(() => closed)
          .then(() => output),
    };
  }

  /** `boresight simulate` with these flags. */
  simulate(...flags: string[]) {
    return this.command(['simulate', ...flags], /is on domain/);
  }

  onClose(work: () => unknown) {
    this.#ends.push(work);
  }

  async close() {
    for (const work of this.#ends.splice(0).reverse()) await work();
  }
}
