import type { SweepMark } from '../../../shared/body-shape/sweep';
import type { Sensor } from '../../../shared/project';
import { NO_MODEL } from '../../calibrations/body-shape/findings';
import type { SweepSample } from '../../calibrations/body-shape/sightings';
import { solveBodyShape } from '../../calibrations/body-shape/solve';
import type { RawMessage } from '../../formats/recording';
import { markMessage, markTopic } from '../../sources/sweep-marks';
import { refuseErrors } from '../lidars/select';
import { withRobotMessages } from '../self-filter/scans';
import type { Workflow } from '../workflow';
import { readingFindings } from './findings';
import { sweepRobotOf } from './footprint';
import { openSweep, sweepScans, type SweepScan } from './scans';

const READING_SHARE = 0.85;

/** What has gone by in a sweep so far. */
class Tally {
  readonly marks: SweepMark[] = [];
  readonly #frames = new Map<string, string>();

  /** Whether the scan begins a pose. */
  add({ mark, message, scan }: SweepScan): boolean {
    this.#frames.set(message.topic, scan.frame);
    return mark !== this.marks.at(-1) && this.marks.push(mark) > 0;
  }

  get sensors(): Sensor[] {
    return [...this.#frames].map(([topic, frame]) => ({ topic, frame }));
  }
}

async function* samplesOf(scans: AsyncIterable<SweepScan>, tally: Tally): AsyncGenerator<SweepSample> {
  let open: SweepSample | undefined;
  for await (const scan of scans) {
    if (tally.add(scan) && open) yield open;
    if (open?.actual === scan.mark.actual) open.clouds.push(scan.xyz);
    else open = { commanded: scan.mark.commanded, actual: scan.mark.actual, clouds: [scan.xyz] };
  }
  if (open) yield open;
}

export const workflow: Workflow<'body-shape'> = {
  async check(reading, request, context) {
    const sweep = await openSweep(reading, request);
    const { body, problems } = await sweepRobotOf(sweep.robot, request.basis);
    const tally = new Tally();
    for await (const scan of sweepScans(sweep, request, context)) if (tally.add(scan) && tally.marks.length > 1) break;
    const passed = [
      ...(tally.marks.length ? ['The scans can be placed above the floor.'] : []),
      ...(body ? [`The URDF has ${body.parts.length} shapes to check the scans against.`] : []),
    ];
    return {
      sensors: tally.sensors,
      findings: [...readingFindings([sweep], tally.marks, problems), ...(body ? [] : [NO_MODEL])],
      passed,
    };
  },

  async select(reading, request, context) {
    const sweep = await openSweep(reading, request);
    async function* messages(): AsyncGenerator<RawMessage> {
      const tally = new Tally();
      for await (const scan of sweepScans(sweep, request, context)) {
        // A nanosecond earlier, so that it is read back ahead of its scans.
        if (tally.add(scan)) yield markMessage(scan.mark, scan.message.logTimeNs && scan.message.logTimeNs - 1n);
        yield { ...scan.message, data: scan.scan.without(scan.leftOut, false) };
      }
      refuseErrors(readingFindings([], tally.marks, []));
    }
    return withRobotMessages(reading, [...sweep.topics, markTopic(0)], messages());
  },

  async solve(readings, request, context) {
    const clock = { readMs: 0, sinceMs: performance.now() };
    const sweeps = await Promise.all(readings.map((reading) => openSweep(reading, request)));
    const { body, problems } = await sweepRobotOf(sweeps[0].robot, request.basis);
    const tally = new Tally();
    async function* samples(): AsyncGenerator<SweepSample> {
      for (const [index, sweep] of sweeps.entries()) {
        const progress = (fraction: number, stage: string): void =>
          context.progress((READING_SHARE * (index + fraction)) / sweeps.length, stage);
        for await (const sample of samplesOf(sweepScans(sweep, request, { ...context, progress }), tally)) {
          clock.readMs += performance.now() - clock.sinceMs;
          yield sample;
          clock.sinceMs = performance.now();
        }
      }
    }
    const data = {
      samples: samples(),
      robot: body,
      given: request.setup.model,
      findings: () => readingFindings(sweeps, tally.marks, problems),
    };
    const { outcome, review } = await solveBodyShape(data, request.settings, context);
    const dataset = JSON.parse(JSON.stringify(tally.marks.at(0)?.dataset ?? {})) as Record<string, string | number>;
    return {
      outcome: { ...outcome, metrics: { ...outcome.metrics, dataset } },
      review,
      sensors: tally.sensors,
      readMs: clock.readMs,
    };
  },
};
