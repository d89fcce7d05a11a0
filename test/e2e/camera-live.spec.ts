import { expect } from './app';
import { connect, test } from './live';
import { inspect } from './looks';

/** A wrist that stays still until `moving` is set, with a camera 50 mm along its x axis that sees a marker. */
const WRIST = `
  import math
  from geometry_msgs.msg import PoseStamped, TransformStamped
  from tf2_msgs.msg import TFMessage
  frames, poses = node.create_publisher(TFMessage, '/tf', 50), node.create_publisher(PoseStamped, '/camera_pose', 50)
  moving = []
  def step():
      now = time.time_ns()
      t = now / 1e9 if moving else 0
      turn = [0.3 * math.sin(rate * t) for rate in (1.9, 2.7, 1.3)]
      (x, y, z), w = turn, math.sqrt(1 - sum(part * part for part in turn))
      hand, seen = TransformStamped(child_frame_id='tool'), PoseStamped()
      hand.header.frame_id = 'base'
      for header in (hand.header, seen.header):
          header.stamp.sec, header.stamp.nanosec = divmod(now, 10 ** 9)
      for q in (hand.transform.rotation, seen.pose.orientation):
          q.x, q.y, q.z, q.w = x, y, z, w
      at = seen.pose.position
      at.x, at.y, at.z = 0.05 * (1 - 2 * (y * y + z * z)), 0.1 * (x * y + z * w), 0.1 * (x * z - y * w) - 0.5
      frames.publish(TFMessage(transforms=[hand]))
      poses.publish(seen)
  node.create_timer(0.04, step)`;

test('takes images of a live pair as the board pauses, and a mount from live TF', async ({ app, world }) => {
  const { page } = app;
  const ask = world.console(WRIST);
  await world.simulate('--robot', 'stereo-camera', '--speed', '1.4');
  await app.willChoose(`${app.home}/rig`);
  await app.press('New project');
  await connect(app, world);
  await app.tab('Cameras').click();
  await expect(page.getByRole('img', { name: 'The right camera, 54 corners found' })).toBeVisible();
  await app.press('Continue');
  await expect(app.region('Take the images')).toContainText('Focal length, 1 sigma');
  await inspect(app, 'camera-live');
  await app.press('Continue');
  await app.solve();
  await expect(app.region('New result')).toContainText(/Baseline\s*(59|6[01])\./);

  await app.tab('Hand-eye').click();
  await expect(app.region('Check the data')).toContainText('name the base frame and the hand frame');
  for (const [label, frame] of Object.entries({ 'Base frame': 'base', 'Hand frame': 'tool' })) {
    await page.getByLabel(label).fill(frame);
    await page.getByLabel(label).blur();
  }
  await expect(page.getByLabel('Capture for')).toHaveValue('30');
  await page.getByLabel('Capture for').selectOption('5');
  await expect(page.getByText('Move the hand during the capture.')).toBeVisible();
  await inspect(app, 'hand-eye-live');
  await app.press('Continue');
  await ask('moving.append(1)');
  await app.press('Capture poses');
  await app.solve();
  await expect(app.region('New result')).toContainText(/camera in tool.*50\.0/);
});
