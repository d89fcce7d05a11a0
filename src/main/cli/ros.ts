import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Option } from 'commander';
import { InputError } from '../../shared/errors';
import { MAX_DOMAIN_ID, NO_ROS, type RosTarget } from '../../shared/live';
import { CancelledError } from '../jobs/job';
import type { Confirm } from '../sources/ros/robot/driver';
import type { Live } from '../workflows/live/live';
import type { Needs } from '../workflows/live/needs';
import { numeric, type CommonFlags } from './command';
import { printable } from './terminal';

export interface RosFlags extends CommonFlags {
  setup?: string;
  domain?: number;
}

export const rosOptions = (): Option[] => [
  new Option(
    '--setup <file>',
    "a ROS 2 install's or workspace's setup.bash (default: what is sourced, or else the first found)",
  ),
  numeric('--domain <id>', 'the ROS 2 domain (default: ROS_DOMAIN_ID, or 0)', { max: MAX_DOMAIN_ID, integer: true }),
];

export const tell = (line: string): void => void process.stderr.write(`${printable(line)}\n`);

export async function targetOf({ setup, domain }: RosFlags): Promise<RosTarget> {
  const { findInstalls, usualDomainId } = await import('../sources/ros/install/find');
  setup ??= (await findInstalls()).at(0)?.setup;
  if (setup === undefined) throw new InputError(NO_ROS);
  return { setup, domainId: domain ?? (await usualDomainId()) };
}

/** Aborts on Ctrl-C, when the terminal closes, and when asked to end. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => controller.abort());
  return controller.signal;
}

export async function untilInterrupted(signal: AbortSignal, durationS?: number): Promise<void> {
  if (signal.aborted) return;
  if (durationS === undefined) await once(signal, 'abort');
  else await sleep(durationS * 1000, undefined, { signal }).catch(() => undefined);
}

export const durationOption = (help: string): Option =>
  numeric('--duration <seconds>', `${help} (default: until Ctrl-C)`, { min: 0.1, max: 1e6 });

/** Connects, waits for discovery and for `needs`, and disconnects however `use` ends. `signal` aborts on Ctrl-C. */
export async function usingLive<T>(
  flags: RosFlags,
  needs: Needs,
  use: (live: Live, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const signal = interruption();
  const live = await (
    await import('../workflows/live/live')
  ).Live.connect(await targetOf(flags), { signal, onStage: tell });
  const onDown = (reason: string): void => tell(`${reason} Reconnecting.`);
  live.link.on('down', onDown);
  try {
    await live.discover(signal, needs);
    return await use(live, signal);
  } finally {
    live.link.off('down', onDown);
    await live.close();
  }
}

export const yesOption = (): Option =>
  new Option('--yes', 'confirm that the space around the robot is clear, instead of being asked');

/** Only a person at a terminal, or `--yes`, can let the robot move. */
export function terminalConfirm({ yes }: { yes?: boolean }): Confirm {
  return async ({ title, detail }) => {
    tell(detail);
    if (yes) return;
    if (!process.stdin.isTTY)
      throw new InputError('The robot moves only after you confirm. Run this in a terminal, or add --yes.');
    const terminal = createInterface(process.stdin, process.stderr);
    const answer = await new Promise<string>((resolve) =>
      terminal.once('close', () => resolve('')).question(`${title} [y/N] `, resolve),
    );
    terminal.close();
    if (!/^y(es)?$/i.test(answer.trim())) throw new CancelledError();
  };
}
