import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../../../shared/errors';
import { Desk } from './desk';

const desk = new Desk();

parentPort?.on('message', async ({ method, input }: { method: keyof Desk; input: unknown[] }) => {
  try {
    parentPort?.postMessage({ value: await Reflect.apply(desk[method], desk, input) });
  } catch (error) {
    parentPort?.postMessage({ problem: messageOf(error) });
  }
});
