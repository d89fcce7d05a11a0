import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../shared/errors';
import { momentSource, type Moment } from '../../sources/ros/live/moment';
import { openSource } from '../sources';
import { Preview } from './preview';
import type { PreviewAnswer, PreviewInput, PreviewQuestion } from './preview-thread';

const { spec, urdf } = workerData as PreviewInput;
let opening: Promise<Preview> | undefined;
let latest: Preview | undefined;

async function previewOf(moment?: Moment): Promise<Preview | undefined> {
  if (spec) return (opening ??= openSource(spec).then((source) => new Preview(source, urdf)));
  const source = moment && momentSource(moment);
  return (latest = source && (latest?.later(source) ?? new Preview(source, urdf)));
}

async function answer(question: PreviewQuestion, moment?: Moment): Promise<PreviewAnswer> {
  try {
    const preview = await previewOf(moment);
    if (!preview || question === 'close') return { value: await preview?.close() };
    return { value: await (question === 'describe' ? preview.describe() : preview.snapshot(question)) };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

parentPort?.on(
  'message',
  async ({ id, question, moment }: { id: number; question: PreviewQuestion; moment?: Moment }) => {
    parentPort?.postMessage({ id, ...(await answer(question, moment)) });
  },
);
