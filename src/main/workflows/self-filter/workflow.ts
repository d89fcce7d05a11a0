import type { Sensor } from '../../../shared/project';
import type { Finding } from '../../../shared/result';
import { poseScan, type PosedScan } from '../../calibrations/self-filter/filter';
import { proposePadding } from '../../calibrations/self-filter/padding';
import { ReturnCollector } from '../../calibrations/self-filter/returns';
import { isUsed, testsOf } from '../../calibrations/self-filter/rules';
import { withWorkspace } from '../../numerics/workspace';
import type { Joint } from '../../robot/model';
import type { Reading, Request, Workflow } from '../workflow';
import { filterTopics, modelFindings, openBody, sensorMetrics, type OpenBody } from './body';
import { paddingReview } from './review';
import { scanOf, spreadMessages, withRobotMessages } from './scans';

type PaddingRequest = Request<'self-filter'>;

const silent = (topic: string): Finding => ({
  code: 'silent-topic',
  severity: 'error',
  message: `${topic} has no message in this stretch.`,
  advice: 'Choose another topic or stretch.',
});

/** Poses up to `limit` scans of each topic, and says what was amiss. */
async function visitScans(
  reading: Reading,
  body: OpenBody,
  request: PaddingRequest,
  limit: number,
  visit?: (scan: PosedScan, share: number) => void,
): Promise<{ sensors: Sensor[]; findings: Finding[] }> {
  const topics = filterTopics(reading.source, request.setup.topics);
  const [frames, unknown] = [new Map<string, string>(), new Set<Joint>()];
  let count = 0;
  for await (const message of spreadMessages(reading, topics, limit)) {
    const scan = scanOf(topics, message);
    const posed = poseScan(body, scan, request);
    frames.set(message.topic, scan.frame);
    for (const joint of posed.knots[0].unknown) unknown.add(joint);
    visit?.(posed, ++count / (limit * topics.length));
  }
  const rules = { ...request, settings: { ...request.settings, method: 'links' as const } };
  return {
    sensors: [...frames].map(([topic, frame]) => ({ topic, frame })),
    findings: [
      ...topics.filter(({ name }) => !frames.has(name)).map(({ name }) => silent(name)),
      ...modelFindings(body, rules, unknown),
    ],
  };
}

/** Calibrates the padding. Filtering itself is in write.ts. */
export const workflow: Workflow<'self-filter'> = {
  async check(reading, request) {
    const body = await openBody(reading, request);
    const { sensors, findings } = await visitScans(reading, body, request, 1);
    const passed = findings.length
      ? []
      : [`The robot's ${body.parts.length} shapes can be posed at the time of each scan.`];
    return { sensors, findings, passed };
  },

  async select(reading, { setup, settings }) {
    const topics = filterTopics(reading.source, setup.topics);
    return withRobotMessages(reading, topics, spreadMessages(reading, topics, settings.maxScans));
  },

  async solve(readings, request, context) {
    const { setup, settings } = request;
    const startMs = performance.now();
    const bodies = await Promise.all(readings.map((reading) => openBody(reading, request)));
    const readMs = performance.now() - startMs;
    const { links, ...solved } = await withWorkspace(1, async (workspace) => {
      const parts = bodies[0].parts.filter((part) => isUsed(part, setup, setup.ignoredInside));
      const collector = new ReturnCollector(
        workspace,
        parts,
        settings.clearanceM,
        (part) => testsOf(part, request).at(0)?.scale,
      );
      const seen = [];
      for (const [index, reading] of readings.entries()) {
        const visit = (scan: PosedScan, share: number): void => {
          context.signal?.throwIfAborted();
          context.progress((index + share) / readings.length, 'Measuring returns');
          collector.add(scan);
        };
        seen.push(await visitScans(reading, bodies[index], request, settings.maxScans, visit));
      }
      const findings = new Map(seen.flatMap((each) => each.findings).map((finding) => [finding.message, finding]));
      const outcome = proposePadding(collector.links, settings, [...findings.values()]);
      const told = sensorMetrics(
        bodies[0],
        filterTopics(readings[0].source, setup.topics),
        seen[0].sensors.map(({ frame }) => frame),
      );
      return {
        outcome: { ...outcome, metrics: { ...outcome.metrics, ...told } },
        sensors: seen[0].sensors,
        links: [...collector.links.values()],
      };
    });
    if (solved.outcome.verdict === 'failed') return { ...solved, readMs };
    const review = await paddingReview(readings[0], request, solved.outcome, links);
    return { ...solved, readMs, review: () => review };
  },
};
