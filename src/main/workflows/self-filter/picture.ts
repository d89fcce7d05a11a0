import { InputError } from '../../../shared/errors';
import { compose, IDENTITY, invert } from '../../../shared/pose';
import type { Result } from '../../../shared/project';
import { CAUSES, type FilterPicture } from '../../../shared/self-filter';
import { ZERO } from '../../../shared/vector';
import { framePose, poseScan, SelfFilter, type Labelled, type PosedScan } from '../../calibrations/self-filter/filter';
import type { RawMessage, Topic } from '../../formats/recording';
import { placeReturns } from '../../numerics/place-returns';
import { useWorkspace } from '../../numerics/workspace';
import { readRobotState } from '../../sources/robot-state';
import type { Source } from '../../sources/source';
import { keptRobotModel } from '../robot-model';
import { nanosecondsOf } from '../span';
import { thinCloud } from '../workstation/thin';
import { bodyOf, filterTopics, modelFindings, sensorMetrics, shadowFindings, type OpenBody } from './body';
import { scanOf } from './scans';
import type { FilterRequest } from './write';

async function messageAt(source: Source, topic: Topic, timeS: number): Promise<RawMessage | undefined> {
  const periodNs = (source.endNs - source.startNs) / BigInt(Math.max(1, topic.count - 1));
  const atNs = source.startNs + nanosecondsOf(timeS);
  const startNs = (atNs < source.endNs ? atNs : source.endNs) - periodNs;
  for await (const message of source.messages({ topics: [topic.name], startNs: startNs < 0n ? 0n : startNs }))
    return { ...message, data: new Uint8Array(message.data) };
  return undefined;
}

/** In the root frame, by `CAUSES`. */
function byCause(scans: readonly (Labelled & { posed: PosedScan })[]): Float32Array[] {
  const clouds = CAUSES.map((): number[] => []);
  for (const { posed, labels } of scans) {
    const { points, T_sensor_points = IDENTITY } = posed.rays;
    const { xyz, leftOut } = placeReturns(points, compose(posed.knots[0].T_root_sensor, T_sensor_points));
    for (let i = 0, at = 0; i < labels.length; i++)
      if (!leftOut[i]) clouds[labels[i]].push(xyz[at++], xyz[at++], xyz[at++]);
  }
  return clouds.map((values) => Float32Array.from(values));
}

function draw(
  body: OpenBody,
  scans: readonly PosedScan[],
  request: FilterRequest,
  pointBudget: number,
  seen: Pick<Result, 'sensors' | 'metrics'>,
): FilterPicture {
  const labelled = useWorkspace((workspace) => {
    const filter = new SelfFilter(workspace, body, request);
    return scans.map((posed) => ({ posed, ...filter.label(posed) }));
  });
  const [{ box }, clouds, { robot }] = [labelled[0], byCause(labelled), body.poser];
  const counts = clouds.map(({ length }) => length / 3);
  const knot = scans[0].knots[scans[0].knots.length >> 1];
  const edges = robot.joints.map(
    ({ name, parent, child }) =>
      [name, compose(invert(knot.links.get(parent) ?? IDENTITY), knot.links.get(child) ?? IDENTITY)] as const,
  );
  return {
    findings: [
      ...modelFindings(body, request, knot.unknown),
      ...shadowFindings(
        request,
        scans.map(({ sensorFrame }) => sensorFrame),
        counts,
      ),
    ],
    drawn: {
      ...seen,
      frame: robot.root,
      counts,
      clouds: clouds.map((xyz) => thinCloud({ count: xyz.length / 3, xyz, origin: ZERO }, pointBudget / 2)),
      edges: new Map(edges),
      links: [...new Set(body.parts.map(({ link }) => link))],
      box: box && { ...box, T_root_frame: framePose(body, knot, box.frame, knot.stampNs) },
    },
  };
}

/** What the filter does to the scans at one time. What keeps it from running is a finding. */
export async function filterPicture(
  source: Source,
  request: FilterRequest,
  { timeS, pointBudget }: { timeS: number; pointBudget: number },
): Promise<FilterPicture> {
  try {
    const topics = filterTopics(source, request.setup.topics);
    const messages = (await Promise.all(topics.map((topic) => messageAt(source, topic, timeS)))).filter(
      (message) => message !== undefined,
    );
    if (messages.length === 0)
      throw new InputError(`No scan has arrived on ${topics.map(({ name }) => name).join(', ')}.`);
    const atNs = messages[0].logTimeNs + nanosecondsOf(request.settings.timeOffsetS);
    const body = await bodyOf(
      await readRobotState(source, { startNs: atNs, endNs: atNs }),
      request,
      source.label,
      keptRobotModel,
    );
    const scans = messages.map((message) => scanOf(topics, message));
    const sensors = scans.map(({ frame }, index) => ({ frame, topic: messages[index].topic }));
    const metrics = sensorMetrics(
      body,
      topics,
      scans.map(({ frame }) => frame),
    );
    return draw(
      body,
      scans.map((scan) => poseScan(body, scan, request)),
      request,
      pointBudget,
      { sensors, metrics },
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { findings: [{ code: 'cannot-filter', severity: 'error', message: error.message, advice: '' }] };
  }
}
