import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Project } from '../../src/main/project/project';
import { scratchFolder } from '../support/recordings';
import { lacksRos, rosSetup } from '../support/ros';
import { newWorld } from './world';

const CLIENT = readFileSync(join(import.meta.dirname, 'radar_client.py'), 'utf8');
/** The lidar in the radar's frame, as x, y and yaw. */
const TRUTH = [-2.1 * Math.cos(0.04) + 0.05 * Math.sin(0.04), 0.05 * Math.cos(0.04) + 2.1 * Math.sin(0.04), -0.04];
const nearTruth = [expect.closeTo(TRUTH[0], 1), expect.closeTo(TRUTH[1], 1), expect.closeTo(TRUTH[2], 2)];

function setupWithTier4() {
  const overlay = join(dirname(rosSetup()), 'overlay', 'tier4_calibration_msgs');
  const path = join(scratchFolder(), 'setup.bash');
  writeFileSync(
    path,
    `source "${rosSetup()}"
    export AMENT_PREFIX_PATH="${overlay}:$AMENT_PREFIX_PATH" LD_LIBRARY_PATH="${overlay}/lib:$LD_LIBRARY_PATH"
    export PYTHONPATH="$(dirname "$(find "${overlay}" -path '*/msg/__init__.py')")/../..:$PYTHONPATH"\n`,
  );
  return path;
}

/** Starts the client, and then the command. `result` is what that prints when it ends by itself. */
async function calibrating(script: string, setup?: string, ...flags: string[]) {
  const world = newWorld(setup);
  const client = world.peer(CLIENT + script.replace(/^ {6}/gm, ''));
  expect(await client.next()).toBe('sensing');
  const { child, output } = await world.command(['radar', '--live', '--json', ...flags], /services are offered/);
  return { client, output, result: once(child, 'close').then(() => JSON.parse(output.stdout)) };
}

describe.skipIf(lacksRos('The radar services'))('radar --live', { timeout: 300_000 }, () => {
  it('is driven to a result with standard types alone, and publishes every topic', async () => {
    const { client, output, result } = await calibrating(`
      from std_msgs.msg import Float32MultiArray
      from visualization_msgs.msg import Marker, MarkerArray
      call(Empty, 'extract_background_model')
      add_pair(None)
      for place in PLACES: add_pair(place)
      clouds = ['lidar_background_pointcloud', 'lidar_foreground_pointcloud', 'radar_foreground_pointcloud', 'lidar_colored_clusters']
      say([receive(PointCloud2, name).width for name in clouds + ['radar_background_pointcloud']])
      markers = ['lidar_detection_markers', 'radar_detection_markers', 'matches_markers', 'tracking_markers']
      say([sum(len(each.points) for each in receive(MarkerArray, name).markers) for name in markers])
      say(receive(Marker, 'text_markers').text)
      call(Empty, 'delete_lidar_radar_pair')
      say(receive(Float32MultiArray, 'calibration_metrics').data)
      call(Empty, 'send_calibration')
      say('sent')`);
    expect(await client.next()).toEqual([899, 18, 1, 18, 0]);
    expect(await client.next()).toEqual([1, 2, 2, 21]);
    expect(await client.next()).toMatch(/^Pairs: 7\nMean error: [\d.]+ cm/);
    const metrics = await client.next();
    expect([metrics.length, metrics[0], metrics[3]]).toEqual([3 + 5 * 3, 6, 3]);
    expect(await client.next()).toBe('sent');
    const { transforms, metrics: own } = await result;
    expect(own).toMatchObject({ usedPairs: 6, deletedPairs: [6] });
    expect([...transforms[0].xyz.slice(0, 2), transforms[0].rpy[2]]).toEqual(nearTruth);
    expect(output.stderr).toContain('No pair was added. Neither sensor sees anything new.');
  });

  it('ends by itself hands-free, in a project and under a namespace', async () => {
    const project = join(scratchFolder(), 'car.boresight');
    await (await Project.create(project, 'car')).close();
    const script = `
      spin_until(node.create_client(Empty, '/front/add_lidar_radar_pair').service_is_ready)
      for world['place'] in 9 * (PLACES + [(25, 8), (24, -9), (8, -3), (7, 4)]): spin(0.7)`;
    const flags = ['--hands-free', '--project', project, '--accept', '--set', 'ros_namespace=front'];
    const { output, result } = await calibrating(script, undefined, ...flags);
    expect(await result).toMatchObject({ verdict: 'good', accepted: true, metrics: { enough: true } });
    expect(output.stderr).toMatch(/Pair 0 is added\.\nPut the next reflector \d+ m from the radar/);
  });

  it("answers ExtrinsicCalibrator, and keeps pair files, where TIER IV's package is installed", async () => {
    const [saved, other] = ['pairs.txt', 'notes.txt'].map((name) => join(scratchFolder(), name));
    writeFileSync(other, 'Not pairs');
    const script = `
      from tier4_calibration_msgs.msg import CalibrationMetrics
      from tier4_calibration_msgs.srv import DeleteLidarRadarPair, ExtrinsicCalibrator, FileSrv
      calibrator = node.create_client(ExtrinsicCalibrator, 'extrinsic_calibration')
      spin_until(calibrator.service_is_ready)
      answer = calibrator.call_async(ExtrinsicCalibrator.Request())
      call(Empty, 'extract_background_model')
      for place in PLACES: add_pair(place)
      say([call(FileSrv, 'save_database', file=file).success for file in ${JSON.stringify([saved, other])}])
      say([call(DeleteLidarRadarPair, 'delete_lidar_radar_pair', pair_id=id).success for id in (1, 1, 6)])
      say(receive(CalibrationMetrics, 'calibration_metrics').num_of_converged_tracks)
      call(FileSrv, 'load_database', file=${JSON.stringify(saved)})
      say(answer.done())
      call(Empty, 'send_calibration')
      say(result_of(answer).results)`;
    const { client, result } = await calibrating(script, setupWithTier4());
    expect(await client.next()).toEqual([true, false]);
    expect(readFileSync(other, 'utf8')).toBe('Not pairs');
    expect(await client.next()).toEqual([true, true, false]);
    expect([await client.next(), await client.next()]).toEqual([5, false]);
    const [{ success, message, transform_stamped: stamped }] = await client.next();
    const { translation, rotation } = stamped.transform;
    expect([success, stamped.header.frame_id, stamped.child_frame_id]).toEqual([true, 'front/radar_link', 'top_lidar']);
    expect([translation.x, translation.y, 2 * Math.asin(rotation.z)]).toEqual(nearTruth);
    expect(message.data).toMatch(/^distance_score=0\.0\d+ yaw_score=/);
    expect((await result).metrics.usedPairs).toBe(7);
  });
});
