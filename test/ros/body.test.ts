import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Project } from '../../src/main/project/project';
import { runSweep } from '../../src/main/workflows/body-shape/sweep';
import { publishZones } from '../../src/main/workflows/body-shape/zones';
import { republishFiltered } from '../../src/main/workflows/self-filter/live';
import { requestOf, solveCaptures } from '../../src/main/workflows/steps';
import { modelOf, outlineAt } from '../../src/shared/body-shape/model';
import { reachOf } from '../../src/shared/body-shape/outline';
import { filterRules } from '../support/body';
import { scratchFolder } from '../support/recordings';
import { lacksRos, rosSetup } from '../support/ros';
import { agree, newWorld, withStretch } from './world';

/** A workspace in which resources/ros/boresight_msgs is built. */
function setupWithBoxType() {
  const [overlay, path] = [join(dirname(rosSetup()), 'overlay', 'boresight_msgs'), join(scratchFolder(), 'setup.bash')];
  const script = `source "${rosSetup()}"
    export AMENT_PREFIX_PATH="${overlay}:$AMENT_PREFIX_PATH" LD_LIBRARY_PATH="${overlay}/lib:$LD_LIBRARY_PATH"
    export PYTHONPATH="$(dirname "$(find "${overlay}" -path '*/boresight_msgs/msg/__init__.py')")/../..:$PYTHONPATH"\n`;
  writeFileSync(path, script);
  return path;
}

describe.skipIf(lacksRos("The robot's body, live"))('a live Stretch', () => {
  it('is swept across a stop, and its zones and filtered scans are published', { timeout: 300_000 }, async () => {
    const world = newWorld(setupWithBoxType());
    const { live } = await withStretch(world, '--homed', '--speed', '10', '--columns', '100');
    // As the commands do: the lidars come up after the driver.
    await live.discover(undefined, { sensors: ['/lidar_points_left', '/lidar_points_right'] });
    const project = await Project.create(join(scratchFolder(), 'r.boresight'), 'r');
    onTestFinished(() => project.close());
    const settings = {
      liftSteps: 1,
      liftToM: 0.6,
      armSteps: 2,
      armToM: 0.45,
      yawSteps: 2,
      yawFromDeg: 0,
      yawToDeg: 40,
      stopZoneM: 3,
    };
    await project.choose('body-shape', { settings });

    const stop = new AbortController();
    const onProgress = ({ stage }) => stage.startsWith('Pose 2 of 4') && stop.abort();
    await expect(runSweep(project, live, agree, { inline: true, signal: stop.signal, onProgress })).rejects.toThrow(
      'It was cancelled.',
    );
    expect(readdirSync(join(project.folder, 'sweep'))).toHaveLength(2);
    const questions = [];
    const capture = await runSweep(project, live, async ({ detail }) => void questions.push(detail), { inline: true });
    expect(questions).toEqual([expect.stringContaining('visits 2 poses')]);
    const result = await solveCaptures(project, 'body-shape', [capture.id], { inline: true });
    expect(result).toMatchObject({ verdict: 'good', simulated: true, metrics: { poses: 4, uncoveredM: 0 } });

    const model = modelOf(result)!;
    await publishZones(live, model, await requestOf(project, 'body-shape', {}));
    await republishFiltered(live, { ...filterRules({}, { topics: ['/lidar_points_left'] }), basis: {} });
    await republishFiltered(live, {
      ...filterRules({ method: 'box' }, { topics: ['/lidar_points_right'] }),
      basis: {},
    });
    const peer = world.peer(`
      from boresight_msgs.msg import Aabb
      from sensor_msgs.msg import PointCloud2
      from visualization_msgs.msg import Marker, MarkerArray
      names = ['/lidar_points_left', '/self_filter/lidar_points_left', '/body_points', '/obstacles_positive', '/obstacles_negative']
      say([[cloud.header.frame_id, cloud.width, len(cloud.fields)] for cloud in (receive(PointCloud2, name) for name in names)])
      say([[m.ns, m.id, round(m.color.a, 2), max(p.x for p in m.points)] for m in receive(MarkerArray, '/obstacle_markers').markers])
      say([receive(Aabb, '/self_filter/box'), receive(Marker, '/self_filter/box_marker').color.a])`);
    const [raw, filtered, body, obstacles, drops] = await peer.next();
    expect([filtered[0], filtered[2], body[0], drops[0]]).toEqual([raw[0], raw[2], 'base_footprint', 'base_footprint']);
    expect(Math.min(raw[1] - filtered[1], body[1], obstacles[1])).toBeGreaterThan(100);
    // The sweep ends with the arm out.
    const reachM = reachOf(outlineAt(model, 0.45, 0), 0);
    expect(reachM).toBeGreaterThan(0.85);
    const near = (marginM: number) => expect.closeTo(reachM + marginM, 1);
    expect(await peer.next()).toEqual([
      ['shapes', 0, 0.6, near(0.05)],
      ['shapes', 1, 0.6, near(3.05)],
      ['shapes', 2, 1, near(0)],
      ['shapes_fill', 3, 0.08, near(0)],
      ['shapes_fill', 4, 0.08, near(3.05)],
    ]);
    const [box, opacity] = await peer.next();
    expect([box.header.frame_id, opacity]).toEqual(['base_link', 0.25]);
    expect(box.aabb_min.x + box.aabb_size.x).toBeGreaterThan(0.75);
  });
});
