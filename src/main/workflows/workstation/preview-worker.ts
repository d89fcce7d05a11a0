import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../shared/errors';
import { openSource } from '../sources';
import { Preview } from './preview';
import type { PreviewAnswer, PreviewInput, PreviewQuestion } from './preview-thread';

const { spec, urdf } = workerData as PreviewInput;
let opening: Promise<Preview> | undefined;

async function answer(question: PreviewQuestion): Promise<PreviewAnswer> {
  try {
    const preview = await (opening ??= openSource(spec).then((source) => new Preview(source, urdf)));
    if (question === 'close') return { value: await preview.close() };
    return { value: await (question === 'describe' ? preview.describe() : preview.snapshot(question)) };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

parentPort?.on('message', async ({ id, question }: { id: number; question: PreviewQuestion }) => {
  parentPort?.postMessage({ id, ...(await answer(question)) });
});
