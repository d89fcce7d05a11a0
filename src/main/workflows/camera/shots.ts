import { InputError } from '../../../shared/errors';
import type { GreyImage } from '../../../shared/image';
import type { Sensor } from '../../../shared/project';
import type { Finding } from '../../../shared/result';
import { DEFAULT_TARGET, targetProblem, type Target } from '../../../shared/target';
import { about, looksRectified, noBoard } from '../../calibrations/camera/findings';
import type { CameraData } from '../../calibrations/camera/solve';
import type { Shot } from '../../calibrations/camera/views';
import type { Topic } from '../../formats/recording';
import { cameraNamespace, isRectified, readImage } from '../../formats/ros/image';
import { readString } from '../../formats/ros/robot-messages';
import type { TaskContext } from '../../jobs/job';
import { frameName } from '../../robot/transform-tree';
import type { Source } from '../../sources/source';
import { findChessboard } from '../../vision/chessboard/find';
import { detectTarget } from '../../vision/detect';
import { viewOf } from '../../vision/image';
import { fileStem } from '../exporters/exporter';
import { secondsOf } from '../span';
import type { Reading, Request } from '../workflow';
import { imageTopics, momentsOf, nameTopicOf } from './frames';

export interface Shots extends CameraData {
  sensors: Sensor[];
  readMs: number;
}

/** The pixels that the pictures of one review may have between them. */
const REVIEW_PIXELS = 8e6;

/** Photographs are all used. */
export const mostImages = (source: Source, [first]: readonly Topic[], { settings }: Request<'camera'>): number =>
  nameTopicOf(source, first) ? first.count : Math.min(first.count, settings.maxImages);

export function boardOf({ setup: { target = DEFAULT_TARGET } }: Request<'camera'>): Target {
  const problem =
    target.kind === 'aruco' ? 'A single marker cannot calibrate a lens. Use a board.' : targetProblem(target);
  if (problem) throw new InputError(problem);
  return target;
}

/** By log time. */
async function fileNames(source: Source, image: Topic): Promise<Map<bigint, string>> {
  const [names, topic] = [new Map<bigint, string>(), nameTopicOf(source, image)];
  if (!topic) return names;
  for await (const { data, logTimeNs } of source.messages({ topics: [topic.name] }))
    names.set(logTimeNs, readString(data, topic.encoding));
  return names;
}

/** Names and frames differ between the two of a pair, whatever the driver calls them. */
function camerasOf(topics: readonly Topic[], frames: readonly string[]): CameraData['cameras'] {
  const spaces = topics.map(({ name }) => fileStem(cameraNamespace(name) || 'camera'));
  const names = spaces[0] === spaces[1] ? ['left', 'right'] : spaces;
  return names.map((name, k) => ({
    name,
    frame: frames[k] && (k === 0 || frames[1] !== frames[0]) ? frames[k] : `${name}_optical_frame`,
  }));
}

/** Decodes each image, finds the board in it and keeps a small copy. `limit` takes only a sample of each reading. */
export async function readShots(
  readings: readonly Reading[],
  request: Request<'camera'>,
  { progress, signal }: Pick<TaskContext, 'progress' | 'signal'>,
  limit = Infinity,
): Promise<Shots> {
  const target = boardOf(request);
  const plans = readings.map((reading) => {
    const topics = imageTopics(reading.source, request.setup);
    return { reading, topics, most: Math.min(limit, mostImages(reading.source, topics, request)) };
  });
  const { topics } = plans[0];
  if (plans.some((plan) => plan.topics.length !== topics.length))
    throw new InputError('Some captures are of one camera and some of a stereo pair.');
  const expected = plans.reduce((total, { most }) => total + most * topics.length, 0);
  const pictureWidth = Math.min(960, Math.sqrt((1.4 * REVIEW_PIXELS) / expected));
  const [shots, frames, missed]: [Shot[], string[], GreyImage[][]] = [[], [], [[], []]];
  const startMs = performance.now();
  let [moment, findingMs] = [0, 0];

  for (const { reading, topics: own, most } of plans) {
    const names = await Promise.all(own.map((topic) => fileNames(reading.source, topic)));
    for await (const messages of momentsOf(reading, own, most, request.settings.maxSkewS)) {
      moment++;
      for (const [camera, message] of messages.entries()) {
        if (!message) continue;
        signal?.throwIfAborted();
        progress(shots.length / expected, 'Finding the board');
        const name = names[camera].get(message.logTimeNs);
        const label = name ?? `${secondsOf(message.logTimeNs - reading.source.startNs).toFixed(2)} s`;
        const { image, frame } = readImage(message.data, own[camera], name);
        checkSize(
          shots.find((shot) => shot.camera === camera),
          image,
          name ?? `${own[camera].name} at ${label}`,
        );
        frames[camera] ??= frameName(frame);
        const foundMs = performance.now();
        const detection = await detectTarget(image, target);
        findingMs += performance.now() - foundMs;
        if (!detection && missed[camera].length < 3) missed[camera].push(image);
        shots.push({ ...viewOf(image, detection ? [detection] : [], pictureWidth), camera, moment, label });
      }
    }
  }
  const cameras = camerasOf(topics, frames);
  const findings = [
    ...topics.filter(({ name }) => isRectified(name)).map(({ name }) => looksRectified(name)),
    ...cameras.flatMap(({ name }, camera) =>
      about(
        cameras.length > 1 ? name : undefined,
        unseen(
          shots.filter((shot) => shot.camera === camera),
          missed[camera],
          target,
        ),
      ),
    ),
  ];
  const sensors = cameras.map(({ frame }, k) => ({ topic: topics[k].name, frame }));
  return { cameras, shots, target, findings, sensors, readMs: performance.now() - startMs - findingMs };
}

function checkSize(first: Shot | undefined, { width, height }: GreyImage, name: string): void {
  if (!first || (first.width === width && first.height === height)) return;
  throw new InputError(
    `${name}: is ${width} × ${height} pixels, but ${first.label} is ${first.width} × ${first.height}. One camera's images must have one size.`,
  );
}

/** Where no image shows the board, says what they show instead. */
function unseen(shots: readonly Shot[], missed: readonly GreyImage[], target: Target): Finding[] {
  if (shots.some(({ detections }) => detections.length)) return [];
  if (shots.length === 0) {
    const advice =
      'Choose a longer stretch. For a stereo pair, check that both cameras are stamped alike, or raise maxSkewS.';
    return [{ code: 'no-images', severity: 'error', message: 'There is no image to use.', advice }];
  }
  const others =
    target.kind === 'chessboard'
      ? missed.flatMap((image) => [findChessboard(image, target.columns, target.rows).other ?? []])
      : [];
  const [other] = others
    .filter((size): size is [number, number] => size.length === 2)
    .sort((a, b) => b[0] * b[1] - a[0] * a[1]);
  return [noBoard(target, shots.length, other)];
}
