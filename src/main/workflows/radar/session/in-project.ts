import type { Capture } from '../../../../shared/project';
import type { Take } from '../../../../shared/source';
import type { Project } from '../../../project/project';
import type { Live } from '../../live/live';
import { requestOf, type StepOptions } from '../../steps';
import type { Request } from '../../workflow';
import { Collection } from './collection';

/** Runs a session until it is finished or cancelled. Either way its pairs are kept, as a capture. */
export async function collectInto(
  project: Project,
  data: Take | Live,
  options: StepOptions,
  onOpen: (collection: Collection) => unknown,
): Promise<Capture | undefined> {
  const { signal, onProgress } = options;
  const request = (await requestOf(project, 'radar', options)) as Request<'radar'>;
  const collection = await Collection.open(data, request, signal);
  const { thread } = collection;
  thread.on('status', ({ pairs, playing }) =>
    onProgress?.({ fraction: playing?.share ?? 0, stage: `${pairs.length} so far` }),
  );
  try {
    await onOpen(collection);
    await collection.untilFinished(signal);
    return thread.status.pairs.length > 0 ? await project.addCapture((path) => collection.record(path)) : undefined;
  } finally {
    await collection.close();
  }
}
