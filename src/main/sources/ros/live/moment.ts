import type { RawMessage, Topic } from '../../../formats/recording';
import type { Source } from '../../source';

/** The newest messages of a live source. */
export interface Moment {
  label: string;
  simulated: boolean;
  topics: Topic[];
  messages: RawMessage[];
}

/** A source in which all of them were logged at once. */
export function momentSource({ label, simulated, topics, messages }: Moment): Source {
  const logTimeNs = messages.reduce((last, message) => (message.logTimeNs > last ? message.logTimeNs : last), 0n);
  return {
    label,
    simulated,
    topics: topics.map((topic) => ({
      ...topic,
      count: messages.filter((message) => message.topic === topic.name).length,
    })),
    startNs: logTimeNs,
    endNs: logTimeNs,
    warnings: [],
    metadata: {},
    async *messages(query) {
      for (const message of messages) if (query.topics.includes(message.topic)) yield { ...message, logTimeNs };
    },
    close: async () => undefined,
  };
}
