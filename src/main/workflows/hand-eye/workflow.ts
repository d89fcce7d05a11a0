import { InputError } from '../../../shared/errors';
import { poseOrigins, poseTopicsOf, TF, type HandEyeSetup } from '../../../shared/hand-eye';
import type { CheckReport, Sensor } from '../../../shared/project';
import { noPoses } from '../../calibrations/hand-eye/findings';
import { pathCloud } from '../../calibrations/hand-eye/review';
import { solveHandEye, type HandEyeData } from '../../calibrations/hand-eye/solve';
import type { RawMessage, Topic } from '../../formats/recording';
import { topicRole } from '../../formats/ros/codec';
import { spreadOut } from '../../numerics/statistics';
import { readRobotState } from '../../sources/robot-state';
import { windowOf } from '../span';
import type { Reading, Request, Workflow } from '../workflow';
import { movingFrames, tfStream, topicStream, type Stream } from './streams';

type Origin = Topic | typeof TF;
type Role = keyof HandEyeData['frames'];
type Choices = Pick<Request<'hand-eye'>, 'setup' | 'settings'>;

/** The hand's, then the camera's. */
function originsOf({ source }: Reading, setup: HandEyeSetup): Origin[] {
  const offered = poseOrigins(source.topics);
  const names = poseTopicsOf(source.topics, setup);
  if (names[0] !== undefined && names[0] !== TF && names[0] === names[1])
    throw new InputError(`${names[0]} cannot hold both the hand's poses and the camera's.`);
  return names.map((name) => {
    const origin = name === TF ? TF : source.topics.find((each) => each.name === name);
    if (name && origin && offered.includes(name)) return origin;
    const has = offered.length
      ? `Its pose topics are ${offered.join(', ')}.`
      : 'Poses are PoseStamped, TransformStamped or Odometry messages, or come from TF.';
    throw new InputError(`${source.label} has no ${name ? `pose topic ${name}` : 'two topics of poses'}. ${has}`);
  });
}

async function readStreams(reading: Reading, origins: Origin[], { setup, settings }: Choices): Promise<Stream[]> {
  const { label } = reading.source;
  const isCameraParent =
    settings.cameraPoses === 'auto' ? setup.eyeToHand : settings.cameraPoses === 'target-in-camera';
  const roles: Role[][] = [['base', 'hand'], isCameraParent ? ['camera', 'target'] : ['target', 'camera']];
  const tree = origins.includes(TF) ? (await readRobotState(reading.source, windowOf(reading))).tree : undefined;
  const streams: Stream[] = [];
  const moving: string[] = [];
  for (const [side, origin] of origins.entries()) {
    if (origin !== TF) streams.push(await topicStream(reading, origin));
    else if (tree) {
      const [parent, child] = roles[side].map((role) => setup.frames?.[role]);
      if (!parent || !child) {
        const wanted = `the ${roles[side].join(' frame and the ')} frame`;
        throw new InputError(`To read poses from the TF of ${label}, name ${wanted}. ${movingFrames(tree)}`);
      }
      streams.push(tfStream(tree, parent, child, reading));
      moving.push(...tree.movingBetween(parent, child));
    }
  }
  // Such poses would fit perfectly, and give back the mount that TF already has.
  const shared = moving.find((frame, k) => moving.indexOf(frame) < k);
  if (shared) {
    throw new InputError(
      `${label}: TF gets both the hand's poses and the camera's from the motion of ${shared}. Name the frame that the camera's detector publishes as the target.`,
    );
  }
  return streams;
}

async function readData(readings: readonly Reading[], choices: Choices): Promise<HandEyeData & { sensors: Sensor[] }> {
  if (readings.length > 1) throw new InputError('Hand-eye solves from one capture at a time.');
  const { setup } = choices;
  const origins = originsOf(readings[0], setup);
  const [hand, camera] = await readStreams(readings[0], origins, choices);
  // Which end of the camera's poses is the camera is not known yet, so only the hand's messages name frames.
  const frames = {
    base: hand.parent ?? 'base',
    hand: hand.child ?? 'hand',
    camera: 'camera',
    target: 'target',
    ...setup.frames,
  };
  if (new Set(Object.values(frames)).size < 4)
    throw new InputError('The base, the hand, the camera and the target need four different frame names.');
  const sensors = origins.map((origin, side) => ({
    topic: origin === TF ? TF : origin.name,
    frame: side ? frames.camera : frames.hand,
  }));
  return { hand: hand.poses, camera: camera.poses, eyeToHand: setup.eyeToHand ?? false, frames, sensors };
}

/** The hand has yet to move, so live data can only show that both streams arrive. TF's frames were found already. */
function arrivals(sensors: Sensor[], streams: (readonly unknown[])[]): CheckReport {
  const findings = sensors
    .filter(({ topic }, side) => topic !== TF && streams[side].length === 0)
    .map(({ topic }) => noPoses(topic));
  const passed = findings.length ? [] : ["The hand's poses and the camera's arrive. Move the hand during the capture."];
  return { findings, sensors, passed };
}

export const workflow: Workflow<'hand-eye'> = {
  // Whether two streams belong together shows only in a solve, which is quick.
  async check(reading, request, context) {
    const { sensors, ...data } = await readData([reading], request);
    if (reading.isGlimpse) return arrivals(sensors, [data.hand, data.camera]);
    const { findings, metrics, verdict } = solveHandEye(data, request.settings, context).outcome;
    const passed = [`${data.hand.length} poses of the hand and ${data.camera.length} of the camera.`];
    if (verdict === 'good') passed.push(`They make ${Number(metrics.pairs)} pairs, with turns about several axes.`);
    return { findings: findings.filter(({ severity }) => severity !== 'note'), sensors, passed };
  },

  async select(reading, { setup }) {
    const { source } = reading;
    const origins = originsOf(reading, setup);
    const ofTf = (role: string): Topic[] =>
      origins.includes(TF) ? source.topics.filter((topic) => topicRole(topic) === role) : [];
    const [streamed, latched] = [[...origins.filter((origin) => origin !== TF), ...ofTf('tf')], ofTf('tf-static')];
    async function* messages(): AsyncGenerator<RawMessage> {
      const window = windowOf(reading);
      for await (const message of source.messages({ topics: latched.map(({ name }) => name) }))
        yield { ...message, logTimeNs: window.startNs };
      yield* source.messages({ topics: streamed.map(({ name }) => name), ...window });
    }
    return { topics: [...streamed, ...latched], messages: messages() };
  },

  async survey(readings, request) {
    const { hand, frames } = await readData(readings.slice(0, 1), request);
    const path = pathCloud(
      "The hand's path",
      spreadOut(hand, 5000).map(({ pose }) => pose),
    );
    return { frame: frames.base, clouds: [path], freeAxes: [], plots: [] };
  },

  async solve(readings, request, context) {
    const startMs = performance.now();
    const { sensors, ...data } = await readData(readings, request);
    const readMs = performance.now() - startMs;
    return { ...solveHandEye(data, request.settings, context), sensors, readMs };
  },
};
