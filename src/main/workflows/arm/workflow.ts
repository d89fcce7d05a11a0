import type { ArmReview } from '../../../shared/arm-review';
import { InputError } from '../../../shared/errors';
import { detailedReview } from '../../../shared/kinematic-review';
import { conclude } from '../../../shared/result';
import type { Review } from '../../../shared/review';
import { DEFAULT_TARGET, describeTarget } from '../../../shared/target';
import { chartsOf } from '../../calibrations/arm/charts';
import { finding } from '../../calibrations/arm/findings';
import { linkPlaces, proposalOf, sampleReviews } from '../../calibrations/arm/review';
import { solveArm } from '../../calibrations/arm/solve';
import { isCalibrationData } from '../../formats/arm/calibration-data';
import type { RawMessage } from '../../formats/recording';
import { isImageTopic } from '../../formats/ros/image';
import { within } from '../../jobs/job';
import { sampleMessages, sampleTopic } from '../../sources/sample-log';
import { windowOf } from '../span';
import type { Workflow } from '../workflow';
import { writeAnswer } from './files';
import { descriptionTopics, openSamples, readInputs, readUrdf } from './read';
import { checkOf, surveyOf } from './survey';

/** A check or a survey of a recording looks at no more images than this. */
const GLANCE = 8;
const READING_SHARE = 0.4;

const USUAL_TARGET = finding(
  'usual-target',
  'note',
  `No target was described, so it is taken to be the usual one: ${describeTarget(DEFAULT_TARGET)}.`,
  'Measure the print, and give its size if it differs.',
);

const asReview = (details: ArmReview): Review => ({
  ...detailedReview(details.links[0].name, details),
  ...chartsOf(details.samples),
});

export const workflow: Workflow<'arm'> = {
  check: async (reading, request, context) => checkOf(await readInputs([reading], request, context, GLANCE), request),

  survey: async (readings, request, context) =>
    asReview(surveyOf(await readInputs(readings, request, context, GLANCE), request)),

  async select(reading, request, { progress, signal }) {
    const { source } = reading;
    const descriptions = descriptionTopics(source);
    const imported = source.topics.find(isCalibrationData);
    const samples = imported
      ? undefined
      : await openSamples(reading, (await readUrdf([source], request)).robot, request);
    async function* messages(): AsyncGenerator<RawMessage> {
      for await (const message of source.messages({ topics: descriptions.map(({ name }) => name) }))
        yield imported ? message : { ...message, logTimeNs: 1_000_000_000n };
      if (imported) yield* source.messages({ topics: [imported.name], ...windowOf(reading) });
      if (!samples) return;
      let count = 0;
      for await (const taken of samples.take()) {
        signal?.throwIfAborted();
        progress(count / samples.count, 'Copying samples');
        yield* sampleMessages(taken, count++);
      }
      if (count === 0)
        throw new InputError(
          `${source.label} has no message of ${samples.topic.name} from a time when the robot stood still.`,
        );
    }
    const images = samples && isImageTopic(samples.topic) ? [samples.topic] : [];
    return { topics: [imported ?? sampleTopic(samples?.count ?? 0), ...images, ...descriptions], messages: messages() };
  },

  async solve(readings, request, context) {
    const startMs = performance.now();
    const { data, urdf, sensors, findings, hasImages } = await readInputs(
      readings,
      request,
      within(context, 0, READING_SHARE),
    );
    const readMs = performance.now() - startMs;
    const { outcome, plan, nominal, fit } = solveArm(data, request.settings, within(context, READING_SHARE, 1));
    const written = plan && fit && outcome.verdict !== 'failed' ? writeAnswer(urdf, plan.model, fit) : undefined;
    if (hasImages && !request.setup.target && !request.setup.markers) findings.push(USUAL_TARGET);
    const all = [...outcome.findings, ...findings, ...(written?.findings ?? [])];
    return {
      outcome: {
        ...outcome,
        ...conclude({ ...outcome, findings: all, metrics: { ...outcome.metrics, ...written?.metrics } }),
      },
      sensors,
      readMs,
      review: () =>
        asReview({
          links: linkPlaces(urdf.robot, data.samples[0]?.joints),
          proposal: plan && proposalOf(plan),
          samples: plan ? sampleReviews(plan, data.samples, nominal ?? plan.start.values, fit) : [],
          files: written?.files ?? [],
        }),
    };
  },
};
