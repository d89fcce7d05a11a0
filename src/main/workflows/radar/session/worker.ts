import { parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../../../../shared/errors';
import { SessionHost, type SessionInput } from './host';
import type { Question, Reply } from './thread';

const tell = (reply: Reply): void => parentPort?.postMessage(reply);
let host: SessionHost | undefined;
let told = '';

function report(): void {
  const status = host?.status();
  if (status && JSON.stringify(status) !== told) tell({ status });
  told = JSON.stringify(status);
}

let opening: Promise<SessionHost> | undefined;

parentPort?.on('message', async ({ id, method, values }: Question) => {
  try {
    host = await (opening ??= SessionHost.open(workerData as SessionInput, report));
    const value = await (host[method] as (...values: unknown[]) => unknown)(...values);
    report();
    tell({ id, value });
  } catch (error) {
    tell({ id, problem: messageOf(error), isInput: error instanceof InputError });
  }
});
