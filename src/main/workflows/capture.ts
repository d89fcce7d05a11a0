import { stat } from 'node:fs/promises';
import type { CalibrationName } from '../../shared/calibrations';
import { writeMcap } from '../formats/mcap/writer';
import { SIMULATED_KEY, type RawMessage } from '../formats/recording';
import { within, type TaskContext } from '../jobs/job';
import { sha256OfFile, touching } from '../project/files';
import type { NewCapture } from '../project/project';
import { loadWorkflow } from './registry';
import { secondsOf } from './span';
import type { Reading, Request } from './workflow';

/** The rest of the time goes into the hash. */
const WRITING_SHARE = 0.85;

/** Writes what a later solve needs as plain MCAP. The source need only be open, in whichever thread this runs. */
export async function recordCapture(
  calibration: CalibrationName,
  reading: Reading,
  request: Request,
  path: string,
  context: TaskContext,
): Promise<NewCapture> {
  const { source, span } = reading;
  const workflow = await loadWorkflow(calibration);
  const { topics, messages } = await workflow.select(reading, request, within(context, 0, WRITING_SHARE));

  const seen = new Map<string, { count: number; firstNs: bigint; lastNs: bigint }>();
  async function* counted(): AsyncGenerator<RawMessage> {
    for await (const message of messages) {
      const { count, firstNs } = seen.get(message.topic) ?? { count: 0, firstNs: message.logTimeNs };
      seen.set(message.topic, { count: count + 1, firstNs, lastNs: message.logTimeNs });
      yield message;
    }
  }
  const metadata: Record<string, string> = source.simulated ? { [SIMULATED_KEY]: 'true' } : {};
  await touching('write', path, () => writeMcap(path, topics, counted(), metadata));

  context.progress(WRITING_SHARE, 'Sealing the capture');
  const main = seen.get(topics[0].name);
  return {
    calibration,
    sourceLabel: source.label,
    span,
    simulated: source.simulated,
    topics: topics.map(({ name, type }) => ({ name, type, count: seen.get(name)?.count ?? 0 })),
    durationS: main ? secondsOf(main.lastNs - main.firstNs) : 0,
    sizeBytes: (await stat(path)).size,
    sha256: await sha256OfFile(path, context.signal),
  };
}
