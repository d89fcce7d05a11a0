import type { BrowserWindow } from 'electron';
import { z } from 'zod';
import { InputError, messageOf } from '../../shared/errors';
import { CHANNELS } from '../../shared/ipc/channels';
import { REQUESTS, type Answer, type Events, type RequestName } from '../../shared/ipc/contract';
import type { Handlers } from '../../shared/ipc/request';
import { CancelledError } from '../jobs/job';
import type { Desktop } from './handlers/desktop';
import type { Log } from './log';
import { PAGE_URL } from './page';

const nameSchema = z.enum(Object.keys(REQUESTS) as RequestName[]);
const droppedSchema = z.array(z.string().min(1)).min(1);

const unsent: (() => void)[] = [];

/** Electron may run pending promises in the middle of a send. What they send must not overtake it. */
export function send<Name extends keyof Events>(window: BrowserWindow, name: Name, payload: Events[Name]): void {
  const isSending = unsent.length > 0;
  unsent.push(() => window.isDestroyed() || window.webContents.send(CHANNELS.event, name, payload));
  if (isSending) return;
  try {
    for (const next of unsent) next();
  } finally {
    unsent.length = 0;
  }
}

async function answerOf(log: Log, what: string, work: () => unknown): Promise<Answer> {
  try {
    return { status: 'done', value: await work() };
  } catch (error) {
    if (error instanceof CancelledError) return { status: 'cancelled' };
    if (!(error instanceof InputError)) console.error(error);
    log.add(`${what} failed:`, error instanceof InputError ? error.message : error);
    return { status: 'failed', message: messageOf(error) };
  }
}

/** Work that the page did not ask for, such as a menu command. The page shows its failure. */
export async function perform({ window, log }: Desktop, what: string, work: () => unknown): Promise<void> {
  const answer = await answerOf(log, what, work);
  if (answer.status === 'failed') send(window, 'problem', answer.message);
}

function checked<Value>(schema: z.ZodType<Value>, given: unknown, refusal: string): Value {
  const parsed = schema.safeParse(given);
  if (!parsed.success) throw new InputError(refusal);
  return parsed.data;
}

/** Answers the window's own page, and only requests that match the contract. */
export function serve({ window, workstation, log }: Desktop, handlers: Handlers<typeof REQUESTS>): void {
  const handle = (channel: string, work: (...words: unknown[]) => unknown): void =>
    window.webContents.ipc.handle(channel, ({ senderFrame }, ...words: unknown[]) =>
      answerOf(log, typeof words[0] === 'string' ? words[0] : channel, () => {
        if (senderFrame?.parent !== null || !senderFrame.url.startsWith(PAGE_URL))
          throw new Error('A foreign page made a request.');
        return work(...words);
      }),
    );

  handle(CHANNELS.request, (givenName, givenInput) => {
    const name = checked(nameSchema, givenName, 'The window made an unknown request.');
    const input = checked<unknown>(REQUESTS[name].input, givenInput, `The window's request ${name} is not valid.`);
    return (handlers[name] as (input: unknown) => unknown)(input);
  });
  handle(CHANNELS.drop, (paths) =>
    workstation.openPaths(checked(droppedSchema, paths, 'Only files and folders on this computer can be dropped.')),
  );
}
