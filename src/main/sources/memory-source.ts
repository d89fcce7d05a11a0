import type { RawMessage, Topic } from '../formats/recording';
import type { Source } from './source';

/** `all` are in the order of their log times. */
export function memorySource(
  topics: readonly Topic[],
  all: readonly RawMessage[],
  named: Pick<Source, 'label' | 'simulated'> & { warnings?: string[] },
): Source {
  const lastNs = all.at(-1)?.logTimeNs ?? 0n;
  return {
    warnings: [],
    ...named,
    topics,
    startNs: all[0]?.logTimeNs ?? 0n,
    endNs: lastNs,
    metadata: {},
    async *messages({ topics: wanted, startNs = 0n, endNs = lastNs }) {
      yield* all.filter(({ topic, logTimeNs }) => wanted.includes(topic) && logTimeNs >= startNs && logTimeNs <= endNs);
    },
    close: async () => undefined,
  };
}
