import type { Finding } from '../../../shared/result';
import { cameraReview, fatesOf } from '../../calibrations/camera/review';
import { LEAST_VIEWS, viewFindings } from '../../calibrations/camera/findings';
import { solveCameras } from '../../calibrations/camera/solve';
import { distinctViews } from '../../calibrations/camera/views';
import type { RawMessage, Topic } from '../../formats/recording';
import { within, type TaskContext } from '../../jobs/job';
import type { Reading, Request, Workflow } from '../workflow';
import { imageTopics, momentsOf, nameTopicOf } from './frames';
import { mostImages, readShots } from './shots';

/** Of each camera, for a check and for the pictures beside it. */
const SAMPLE = 8;
const FINDING_SHARE = 0.8;

/** The chosen images, each after its file's name if it has one. */
async function* captured(
  reading: Reading,
  topics: readonly Topic[],
  request: Request<'camera'>,
  { progress, signal }: TaskContext,
): AsyncIterable<RawMessage> {
  const { source } = reading;
  const most = mostImages(source, topics, request);
  const names = topics.flatMap((topic) => nameTopicOf(source, topic)?.name ?? []);
  let done = 0;
  for await (const moment of momentsOf(reading, topics, most, request.settings.maxSkewS)) {
    signal?.throwIfAborted();
    progress(done++ / most, 'Copying the images');
    const images = moment.filter((message) => message !== undefined);
    const { logTimeNs } = images[0];
    if (names.length) yield* source.messages({ topics: names, startNs: logTimeNs, endNs: logTimeNs });
    yield* images;
  }
}

export const workflow: Workflow<'camera'> = {
  async check(reading, request, context) {
    const { cameras, shots, findings: found, sensors } = await readShots([reading], request, context, SAMPLE);
    const topics = imageTopics(reading.source, request.setup);
    const passed = cameras.flatMap(({ name }, camera) => {
      const own = shots.filter((shot) => shot.camera === camera);
      const seen = own.filter(({ detections }) => detections.length).length;
      return seen
        ? `${name}: ${reading.isGlimpse ? '' : `${topics[camera].count} `}images of ${own[0].width} × ${own[0].height}. The board is in ${seen} of the ${own.length} tried.`
        : [];
    });
    // A sample can miss a board that other images show, live it may be yet to come, and other captures can add to a small one.
    const isSample = topics[0].count > SAMPLE;
    const findings = found.map((each): Finding => {
      if (each.code !== 'no-board') return each;
      if (reading.isGlimpse) return { ...each, severity: 'note' };
      return isSample && !/was seen/.test(each.advice) ? { ...each, severity: 'warning' } : each;
    });
    if (!reading.isGlimpse && passed.length && topics[0].count < LEAST_VIEWS)
      findings.push(...viewFindings(topics[0].count, { 'no-board': [], repeat: [], rejected: [] }));
    return { findings, sensors, passed };
  },

  async select(reading, request, context) {
    const topics = imageTopics(reading.source, request.setup);
    const names = topics.flatMap((topic) => nameTopicOf(reading.source, topic) ?? []);
    return { topics: [...topics, ...names], messages: captured(reading, topics, request, context) };
  },

  async survey(readings, request, context) {
    const { cameras, shots, target } = await readShots(readings, request, context, SAMPLE);
    const views = cameras.flatMap((_, camera) => distinctViews(shots, camera, target));
    return cameraReview(
      cameras.map(({ name }) => name),
      fatesOf(shots, views),
    );
  },

  async solve(readings, request, context) {
    const { sensors, readMs, ...data } = await readShots(readings, request, within(context, 0, FINDING_SHARE));
    return { ...solveCameras(data, request.settings, within(context, FINDING_SHARE, 1)), sensors, readMs };
  },
};
