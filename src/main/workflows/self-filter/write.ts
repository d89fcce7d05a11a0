import { mkdir, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '../../../shared/errors';
import type { Result } from '../../../shared/project';
import { conclude, type Finding, type Outcome } from '../../../shared/result';
import { CAUSES, type BodyBox } from '../../../shared/self-filter';
import type { Take } from '../../../shared/source';
import { poseScan, SelfFilter } from '../../calibrations/self-filter/filter';
import type { Rules } from '../../calibrations/self-filter/rules';
import { writeMcap } from '../../formats/mcap/writer';
import { SIMULATED_KEY, type RawMessage, type Topic } from '../../formats/recording';
import { BOX_TOPIC, boxMessage, boxTopic } from '../../formats/ros/body-box';
import { createFilterableReader } from '../../formats/ros/filterable';
import type { TaskContext } from '../../jobs/job';
import { withWorkspace, type Workspace } from '../../numerics/workspace';
import { touching } from '../../project/files';
import type { Joint } from '../../robot/model';
import { headerOf } from '../../sources/simulator/streams';
import { robotTopics } from '../robot';
import { withReadings } from '../sources';
import { windowOf } from '../span';
import type { Reading } from '../workflow';
import {
  filterTopics,
  modelFindings,
  openBody,
  sensorMetrics,
  shadowFindings,
  type BodyRequest,
  type OpenBody,
} from './body';

export type FilterRequest = BodyRequest & Rules;

export interface FilterInput {
  take: Take;
  request: FilterRequest;
  path: string;
  /** The calibration just made for this run, which the result repeats. */
  padding?: Outcome;
}

/** Filters serialised messages, and keeps count. */
export class MessageFilter {
  /** By `CAUSES`. */
  readonly counts = CAUSES.map(() => 0);
  readonly frames = new Map<string, string>();
  scans = 0;
  busyMs = 0;
  box?: BodyBox;
  /** Of the last scan. */
  stampNs = 0n;
  readonly unknown = new Set<Joint>();
  readonly #filter: SelfFilter;

  constructor(
    workspace: Workspace,
    private readonly body: OpenBody,
    private readonly rules: Rules,
  ) {
    this.#filter = new SelfFilter(workspace, body, rules);
  }

  apply(topic: Topic, { data, logTimeNs }: RawMessage): Uint8Array {
    const startMs = performance.now();
    const scan = createFilterableReader(topic)(data);
    this.stampNs = scan.stampNs || logTimeNs;
    const posed = poseScan(this.body, { ...scan, stampNs: this.stampNs }, this.rules);
    const { labels, box } = this.#filter.label(posed);
    for (let i = 0; i < labels.length; i++) this.counts[labels[i]]++;
    for (const joint of posed.knots.flatMap(({ unknown }) => unknown)) this.unknown.add(joint);
    const filtered = scan.without(labels, this.rules.settings.keepOrganised);
    this.frames.set(topic.name, scan.frame);
    this.box = box;
    this.scans++;
    this.busyMs += performance.now() - startMs;
    return filtered;
  }

  findings(): Finding[] {
    return [
      ...modelFindings(this.body, this.rules, this.unknown),
      ...shadowFindings(this.rules, [...this.frames.values()], this.counts),
    ];
  }
}

/** The box is CDR, which does not belong among ROS 1 messages. */
const takesBoxTopic = ({ topics }: Reading['source']): boolean =>
  topics.every(({ name, encoding }) => name !== BOX_TOPIC && encoding !== 'ros1');

function named<T>(label: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${label}: ${error.message}`) : error;
  }
}

async function* filtered(
  reading: Reading,
  topics: readonly Topic[],
  filter: MessageFilter,
  context: TaskContext,
): AsyncGenerator<RawMessage> {
  const { source } = reading;
  const { startNs, endNs } = windowOf(reading);
  const hasBoxTopic = takesBoxTopic(source);
  const latched = robotTopics(source.topics).latched.map(({ name }) => name);
  if (startNs > source.startNs) {
    for await (const message of source.messages({ topics: latched, endNs: startNs - 1n }))
      yield { ...message, logTimeNs: startNs };
  }
  for await (const message of source.messages({ topics: source.topics.map(({ name }) => name), startNs, endNs })) {
    context.signal?.throwIfAborted();
    const topic = topics.find(({ name }) => name === message.topic);
    if (topic)
      context.progress(
        Number(message.logTimeNs - startNs) / Number((endNs ?? source.endNs) - startNs + 1n),
        'Filtering',
      );
    yield topic ? { ...message, data: named(source.label, () => filter.apply(topic, message)) } : message;
    if (topic && filter.box && hasBoxTopic)
      yield {
        topic: BOX_TOPIC,
        logTimeNs: message.logTimeNs,
        data: boxMessage(filter.box, headerOf(filter.stampNs, filter.box.frame)),
      };
  }
  if (filter.scans === 0)
    throw new InputError(`${source.label} has no message on ${topics.map(({ name }) => name).join(', ')}.`);
}

async function refuseOverwriting({ source }: Take, path: string): Promise<void> {
  if (source.kind !== 'recording') return;
  const [input, ...outputs] = await Promise.all(
    [source.path, path, dirname(path)].map((each) => stat(each).catch(() => undefined)),
  );
  if (input && outputs.some((output) => output?.ino === input.ino && output.dev === input.dev)) {
    throw new InputError(`${path} is, or is inside, the recording to be filtered. Choose another place.`);
  }
}

/** Any file at `path` is replaced only by a whole one. */
async function writeWhole(path: string, write: (partial: string) => Promise<void>): Promise<void> {
  const partial = `${path}.partial`;
  try {
    await touching('write', path, () => mkdir(dirname(path), { recursive: true }));
    await touching('write', path, () => write(partial));
    await touching('write', path, () => rename(partial, path));
  } finally {
    await rm(partial, { force: true }).catch(() => undefined);
  }
}

/** Copies a recording to MCAP, with the robot's own returns taken out of the chosen topics. */
export async function writeFiltered(
  { take, request, path, padding }: FilterInput,
  context: TaskContext,
): Promise<Result> {
  await refuseOverwriting(take, path);
  const startMs = performance.now();
  return withReadings([take], async ([reading]) => {
    const { source } = reading;
    const topics = filterTopics(source, request.setup.topics);
    const body = await openBody(reading, request);
    return withWorkspace(1, async (workspace) => {
      const filter = new MessageFilter(workspace, body, request);
      const metadata: Record<string, string> = source.simulated ? { [SIMULATED_KEY]: 'true' } : {};
      if (!filter.findings().some(({ severity }) => severity === 'error')) {
        await writeWhole(path, (partial) =>
          writeMcap(
            partial,
            [...source.topics, ...(request.settings.method === 'box' && takesBoxTopic(source) ? [boxTopic()] : [])],
            filtered(reading, topics, filter, context),
            metadata,
          ),
        );
      }
      const [kept, clipped, inside, shadow] = filter.counts;
      const removed = clipped + inside + shadow;
      const box = filter.box
        ? { box: { frame: filter.box.frame, aabb_min: [...filter.box.min], aabb_size: [...filter.box.size] } }
        : undefined;
      const metrics = {
        ...padding?.metrics,
        ...sensorMetrics(body, topics, [...filter.frames.values()]),
        method: request.settings.method,
        scans: filter.scans,
        points: kept + removed,
        removed,
        clipped,
        inside,
        shadow,
        ...box,
      };
      return {
        ...conclude({
          calibration: 'self-filter',
          findings: [
            ...new Map(
              [...(padding?.findings ?? []), ...filter.findings()].map((each) => [each.message, each]),
            ).values(),
          ],
          transforms: [],
          metrics,
        }),
        sensors: [...filter.frames].map(([topic, frame]) => ({ topic, frame })),
        simulated: source.simulated,
        timing: { readMs: Math.round(performance.now() - startMs - filter.busyMs), solveMs: Math.round(filter.busyMs) },
      };
    });
  });
}
