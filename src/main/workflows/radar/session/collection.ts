import type { Take } from '../../../../shared/source';
import type { NewCapture } from '../../../project/project';
import type { Live } from '../../live/live';
import type { Request } from '../../workflow';
import { forwardInputs, sampleInputs } from '../ros/inputs';
import { prefixOf, RadarServices } from '../ros/services';
import { SessionThread } from './thread';

/** A session on a recording or on live data. Live, it also offers the calibrator's services and topics. */
export class Collection {
  readonly #finished: Promise<void>;
  finish: () => void = () => undefined;
  readonly #closers: (() => unknown)[] = [];

  private constructor(readonly thread: SessionThread) {
    this.#finished = new Promise((resolve, reject) => {
      this.finish = resolve;
      thread.until(() => false).catch(reject);
    });
    this.#finished.catch(() => undefined);
  }

  static async open(data: Take | Live, request: Request<'radar'>, signal?: AbortSignal): Promise<Collection> {
    const sample = 'link' in data ? await sampleInputs(data, request, signal) : data;
    const collection = new Collection(new SessionThread({ data: sample, request }));
    const { thread, finish } = collection;
    try {
      const topics = await thread.ask('topics');
      if (!('link' in data)) return collection;
      const prefix = prefixOf(request.settings);
      const services = new RadarServices(data.link, prefix, thread, finish);
      collection.#closers.push(() => services.close(), forwardInputs(data, prefix, topics, thread));
      return collection;
    } catch (error) {
      await collection.close();
      throw error;
    }
  }

  /** Until `finish` is called, here or through its service, or the signal aborts. */
  untilFinished(signal?: AbortSignal): Promise<void> {
    if (signal?.aborted) this.finish();
    signal?.addEventListener('abort', this.finish);
    return this.#finished;
  }

  /** Writes the pairs as a capture. */
  async record(path: string): Promise<NewCapture> {
    await this.thread.ask('conclude');
    return this.thread.ask('record', path);
  }

  async close(): Promise<void> {
    for (const close of this.#closers.splice(0).reverse()) await close();
    await this.thread.close();
  }
}
