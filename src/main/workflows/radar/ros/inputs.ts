import { setTimeout as sleep } from 'node:timers/promises';
import type { RawMessage } from '../../../formats/recording';
import { momentSource, type Moment } from '../../../sources/ros/live/moment';
import type { Live } from '../../live/live';
import type { Request } from '../../workflow';
import type { SessionThread } from '../session/thread';
import { chooseTopics, type SensorTopics } from '../topics';
import { outputsOn } from './names';

const MOST_WAITING = 10;
/** A launch file may start the calibrator and the sensors' drivers together. */
const TOPICS_WITHIN_MS = 20_000;

async function awaitTopics(
  { source }: Live,
  { setup, settings }: Request<'radar'>,
  signal?: AbortSignal,
): Promise<SensorTopics> {
  for (const endMs = performance.now() + TOPICS_WITHIN_MS; ; await sleep(200)) {
    try {
      return chooseTopics(momentSource(source.moment({ clouds: false })), setup, settings).topics;
    } catch (error) {
      if (performance.now() > endMs || signal?.aborted) throw error;
    }
  }
}

/** The robot as it stands, with one fresh message of each sensor. */
export async function sampleInputs(live: Live, request: Request<'radar'>, signal?: AbortSignal): Promise<Moment> {
  const { source } = live;
  const topics = await awaitTopics(live, request, signal);
  await live.discover(signal);
  const names = [topics.lidar.name, topics.radar.name];
  const samples = await source.next(names, 0n, signal);
  const moment = source.moment({ clouds: false });
  const about = source.robotTopics();
  return {
    ...moment,
    topics: [topics.lidar, topics.radar, ...moment.topics.filter(({ name }) => about.includes(name))],
    messages: [...moment.messages.filter(({ topic }) => about.includes(topic)), ...samples],
  };
}

/**
 * Hands the sensors' messages to a session, and publishes what it makes of them for those who listen. A scan that
 * comes while the last is still being worked on is dropped. Returns what ends it.
 */
export function forwardInputs(live: Live, prefix: string, topics: SensorTopics, thread: SessionThread): () => void {
  const outputs = outputsOn(live.link).map((output) => ({
    output,
    publisher: live.link.advertise(prefix + output.name, output.type),
  }));
  let waiting: RawMessage[] = [];
  let isBusy = false;

  async function feed(scan: RawMessage): Promise<void> {
    const wanted = outputs.filter(({ publisher }) => publisher.listeners > 0);
    const asked = wanted.map(({ output }) => output);
    const messages = await thread.ask('feed', [...waiting.splice(0), scan], asked);
    messages.forEach((message, index) => message && wanted[index].publisher.publish(message));
  }

  const ends = [
    live.source.listen(topics.radar.name, (message) => (waiting = [...waiting, message].slice(-MOST_WAITING))),
    live.source.listen(topics.lidar.name, (scan) => {
      if (isBusy) return;
      isBusy = true;
      // A thread that has gone is reported by whoever waits for the session.
      void feed(scan)
        .catch(() => undefined)
        .finally(() => (isBusy = false));
    }),
    ...outputs.map(({ publisher }) => publisher.close),
  ];
  return () => ends.forEach((end) => end());
}
