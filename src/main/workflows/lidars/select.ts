import { InputError } from '../../../shared/errors';
import type { Finding } from '../../../shared/result';
import type { RawMessage, Topic } from '../../formats/recording';
import type { TaskContext } from '../../jobs/job';
import { robotTopics } from '../robot';
import { windowOf } from '../span';
import type { Selection } from '../workflow';
import { hasError } from './findings';
import type { Rig } from './rig';
import { ScanSets, type PairingSettings } from './scan-sets';

/** For a step that has no result to carry the findings in. */
export function refuseErrors(findings: readonly Finding[]): void {
  if (!hasError(findings)) return;
  throw new InputError([...findings.map(({ message }) => message), findings[0].advice].join(' '));
}

/** The robot's state is also kept from this long before the stretch, in case it is published slowly. */
const LEAD_NS = 1_000_000_000n;

const namesOf = (topics: readonly Topic[]): string[] => topics.map(({ name }) => name);

/** The scans that pair up, with what is needed to place and pose the robot. */
export function selectScans(rig: Rig, settings: PairingSettings, { progress, signal }: TaskContext): Selection {
  const { source, lidars } = rig;
  const { latched, streamed } = robotTopics(source.topics);
  const { startNs } = windowOf(rig);
  const sets = new ScanSets(rig, settings);
  async function* messages(): AsyncGenerator<RawMessage> {
    if (latched.length > 0) yield* source.messages({ topics: namesOf(latched) });
    if (streamed.length > 0 && startNs > source.startNs) {
      yield* source.messages({ topics: namesOf(streamed), startNs: startNs - LEAD_NS, endNs: startNs - 1n });
    }
    const expected = sets.expectedCount;
    for await (const group of sets.messages(signal, namesOf(streamed))) {
      yield* group;
      progress(sets.count / expected, 'Capturing scans');
    }
    refuseErrors(sets.findings());
  }
  return { topics: [...lidars.map(({ topic }) => topic), ...latched, ...streamed], messages: messages() };
}
