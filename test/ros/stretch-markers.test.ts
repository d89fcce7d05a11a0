import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cameraInfoYaml } from '../../src/main/formats/camera-info';
import { encodeMessage } from '../../src/main/formats/ros/codec';
import { parseYaml } from '../../src/main/formats/yaml';
import { parseUrdf } from '../../src/main/robot/urdf';
import { measuredPose } from '../../src/main/sources/ros/robot/goal';
import { moveThrough } from '../../src/main/sources/ros/robot/motion';
import { imageMessage } from '../../src/main/sources/simulator/camera';
import { renderImage } from '../../src/main/vision/render';
import { infoOfCamera, pinhole } from '../../src/shared/camera';
import { poseError } from '../../src/shared/pose';
import { boresightJson } from '../support/cli';
import { scratchFolder } from '../support/recordings';
import { eventually, lacksRos } from '../support/ros';
import { CAMERA, lookingAt, MARKERS, PLANTED, robot, seenBy, urdf } from '../support/stretch3';
import { agree, newWorld, withStretch } from './world';

const camera = pinhole(1280, 720, 910);
const IMAGE = 'sensor_msgs/msg/Image';
const WITHOUT_PLAY = { ...PLANTED, pan_looked_left_offset: 0, tilt_looking_up_offset: 0, arm_retracted_offset: 0 };
const markers = Object.entries(MARKERS).map(([link, sizeM], at) => ({
  link,
  target: { kind: 'aruco', id: 130 + at, sizeM, dictionary: 'DICT_6X6_250' },
}));

/** The simulated driver has no camera. This one renders the markers wherever the joints have come to rest. */
function mountCamera(world, { link, driver }) {
  const images = link.advertise('/camera/color/image_raw', IMAGE);
  let [before, rendered, image] = ['', '', undefined];
  const timer = setInterval(async () => {
    const { stampNs } = driver.robot;
    const { lift, arm, head_pan: pan, head_tilt: tilt } = measuredPose(driver.robot);
    const key = [lift, arm, pan, tilt].join();
    if (before !== (before = key)) return;
    if (rendered !== (rendered = key)) {
      image = undefined;
      const placed = markers.map(({ link, target }) => ({
        target,
        T_camera_target: seenBy(robot, WITHOUT_PLAY, { link, lift, arm, pan, tilt }),
      }));
      image = await renderImage(camera, placed, {});
    }
    if (image) images.publish(encodeMessage(IMAGE, imageMessage(image, stampNs, CAMERA)));
  }, 200);
  world.onClose(() => clearInterval(timer));
}

describe.skipIf(lacksRos("A Stretch's markers"))('a live Stretch 3', () => {
  it('is shown its markers by hand, visits suggested poses, and gets its head file', async () => {
    const [world, folder] = [newWorld(), scratchFolder()];
    const [description, dict, lens, samples] = ['s.urdf', 'd.yaml', 'c.yaml', 's.mcap'].map((name) =>
      join(folder, name),
    );
    const entries = markers.map(
      ({ link, target }) => `  '${target.id}': { length_mm: ${1000 * target.sizeM}, link: ${link} }`,
    );
    writeFileSync(description, urdf);
    writeFileSync(dict, ['aruco_marker_info:', ...entries].join('\n'));
    writeFileSync(lens, cameraInfoYaml('head', infoOfCamera(camera)));
    const setup = ['--urdf', description, '--markers', dict, '--camera-info', lens];
    const stretch = await withStretch(world, '--robot', 'stretch3', '--homed', '--columns', '0', '--speed', '30');
    mountCamera(world, stretch);

    const flags = ['--by-hand', '--visit', '14', '--yes', '--set', 'stillS=0.2', '--out', samples, '--json'];
    const { child, output } = await world.command(['collect', ...setup, ...flags], /Enter takes a sample/);
    const shown = [
      ['link_aruco_right_base', 0.4, 0.1],
      ['link_aruco_top_wrist', 0.9, 0.2],
    ];
    for (const [count, [link, lift, arm]] of shown.entries()) {
      const [head_pan, head_tilt] = lookingAt(link, lift, arm);
      const poses = [{ lift, arm, head_pan, head_tilt }];
      await moveThrough(stretch.driver, { title: 'By hand', poses, confirm: agree });
      await eventually(() => output.stderr.endsWith(`Samples: ${count}. Ready.\n`));
      child.stdin.write('\n');
      await eventually(() => output.stderr.includes(`Samples: ${count + 1}.`));
    }
    child.stdin.end();
    await once(child, 'close');
    expect(JSON.parse(output.stdout), output.stderr).toMatchObject({ samples: 16 });

    const result = await boresightJson('kinematic', samples, ...setup, '--out', folder);
    const read = (name: string) => readFileSync(join(folder, name), 'utf8');
    const head = parseYaml(read('controller_calibration_head.yaml'), 'head');
    const move = { link: 'link_aruco_top_wrist', lift: 0.7, arm: 0.3, pan: -1.5, tilt: -0.9 };
    const found = seenBy(parseUrdf(read('robot_calibrated.urdf'), 'calibrated'), head, move);
    expect(result).toMatchObject({ verdict: 'good', simulated: true });
    expect(poseError(seenBy(robot, WITHOUT_PLAY, move), found).distanceM).toBeLessThan(0.003);
  }, 300_000);
});
