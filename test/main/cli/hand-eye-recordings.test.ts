import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  compose,
  fromRotationVector,
  fromRows,
  invert,
  poseError,
  quaternionOf,
  translationOf,
} from '../../../src/shared/pose';
import { DEGREE } from '../../../src/shared/vector';
import { boresight, boresightJson } from '../../support/cli';
import { temporaryFolders } from '../../support/folders';
import { handEyePoses } from '../../support/hand-eye-trials';
import { ros1Header, writeRos1 } from '../../support/ros1';

const newFolder = temporaryFolders();
const OFFSET_S = 0.04;
const TOOL = fromRotationVector([0, 0.4, 0], [0, 0, 0.1]);
const { X, hand, camera } = handEyePoses({ motion: 'stream', seed: 3, offsetS: OFFSET_S });

const named = (values: readonly number[]) => Object.fromEntries(values.map((value, k) => ['xyzw'[k], value]));
const tf = (topic: string, parent: string, child_frame_id: string, pose, timeS: number) => {
  const transform = { translation: named(translationOf(pose)), rotation: named(quaternionOf(pose)) };
  return [topic, { transforms: [{ header: ros1Header(parent, timeS), child_frame_id, transform }] }, timeS];
};
const stamped = (topic: string, frame: string, pose, timeS: number) => [
  topic,
  {
    header: ros1Header(frame, timeS),
    pose: { position: named(translationOf(pose)), orientation: named(quaternionOf(pose)) },
  },
  timeS,
];

/** TF has a wrong mount for the camera, and the marker in the camera, as a detector publishes it. */
function record() {
  const path = join(newFolder(), 'run.bag');
  const messages = [
    tf('/tf_static', 'wrist', 'tool', TOOL, 90),
    tf('/tf_static', 'tool', 'eye', fromRotationVector([0, 0, 0], [0.3, 0, 0]), 90),
    ...hand.flatMap(({ pose, timeS }) => [
      tf('/tf', 'base', 'wrist', compose(pose, invert(TOOL)), 100 + timeS),
      stamped('/tool_pose', 'base', pose, 100 + timeS),
    ]),
    ...camera.flatMap(({ pose, timeS }) => [
      tf('/tf', 'eye', 'marker', invert(pose), 100 + timeS),
      stamped('/camera_pose', 'marker', pose, 100 + timeS),
    ]),
  ].sort((a, b) => a[2] - b[2]);
  const [TF, POSE] = ['tf2_msgs/TFMessage', 'geometry_msgs/PoseStamped'];
  writeRos1(path, { '/tf': TF, '/tf_static': TF, '/tool_pose': POSE, '/camera_pose': POSE }, messages);
  return path;
}

const HAND = ['--hand', '/tf', '--base-frame', 'base', '--hand-frame', 'tool'];
const cameraIn = (target: string) => ['--camera', '/tf', '--camera-frame', 'eye', '--target-frame', target];

function expectMount({ verdict, transforms, metrics }, frames: string[]) {
  const { distanceM, angleRad } = poseError(fromRows(transforms[0].matrix), X);
  expect([verdict, transforms[0].parent, transforms[0].child]).toEqual(['good', ...frames]);
  expect(distanceM).toBeLessThan(0.001);
  expect(angleRad).toBeLessThan(0.15 * DEGREE);
  expect(metrics.timeOffsetS).toBeCloseTo(OFFSET_S, 2);
}

describe('hand-eye from a recording', () => {
  it.each([
    ['two topics', [], ['hand', 'camera']],
    ['TF and a topic', HAND, ['tool', 'camera']],
  ])('reads %s', async (_, flags, frames) => {
    expectMount(await boresightJson('hand-eye', record(), ...flags), frames);
  });

  it('reads TF alone, and captures the static transforms from before the stretch', async () => {
    const project = join(newFolder(), 'arm.boresight');
    await boresightJson('project', 'new', project);
    const flags = [...HAND, ...cameraIn('marker'), '--from', '11', '--project', project];
    expectMount(await boresightJson('hand-eye', record(), ...flags), ['tool', 'eye']);
  });

  it.each([
    [['--hand', '/tf'], 'name the base frame and the hand frame. These move: marker in eye, wrist in base.'],
    [[...HAND, ...cameraIn('tag')], 'run.bag: TF has no frame tag.'],
    [[...HAND, ...cameraIn('wrist')], 'eye does not move in wrist'],
    [[...HAND, ...cameraIn('base')], "both the hand's poses and the camera's from the motion of wrist"],
  ])('refuses %j', async (flags, message) => {
    const { status, stderr } = await boresight('hand-eye', record(), ...flags);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
