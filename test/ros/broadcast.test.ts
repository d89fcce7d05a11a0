import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { Project } from '../../src/main/project/project';
import { invert, toRows } from '../../src/shared/pose';
import { boresight, boresightJson } from '../support/cli';
import { temporaryFolders } from '../support/folders';
import { acceptAlignment, acceptFloor, LEFT, RIGHT, T_FOOTPRINT_BASE, T_LEFT_RIGHT } from '../support/results';
import { eventually, lacksRos } from '../support/ros';
import { expectTransform } from '../support/tf';
import { newWorld } from './world';

const newFolder = temporaryFolders();

const LISTENER = `
  import numpy
  from geometry_msgs.msg import TransformStamped
  from sensor_msgs.msg import PointCloud2
  from tf2_msgs.msg import TFMessage
  def ours():
      return receive(TFMessage, '/tf_static', LATCHED, lambda it: any(each.child_frame_id == 'floor_plane' for each in it.transforms)).transforms
  def heights(name):
      cloud = receive(PointCloud2, name)
      z = numpy.frombuffer(cloud.data, '<f4').reshape(-1, 4)[:, 2]
      return dict(frame=cloud.header.frame_id, fields=[it.name for it in cloud.fields], count=len(z), middle=float(numpy.median(z)), top=float(z.max()))
  def publish_edge(parent, child):
      edge = TransformStamped(child_frame_id=child)
      edge.header.frame_id = parent
      node.create_publisher(TFMessage, '/tf_static', LATCHED).publish(TFMessage(transforms=[edge]))`;

const byEdge = (transforms) =>
  Object.fromEntries(transforms.map((it) => [`${it.header.frame_id} > ${it.child_frame_id}`, it.transform]));

describe.skipIf(lacksRos('Broadcast'))('boresight broadcast', () => {
  it('latches the accepted transforms, and gives way to a robot that publishes the same frames', async () => {
    const [world, folder, rviz] = [newWorld(), join(newFolder(), 'robot.boresight'), join(newFolder(), 'view.rviz')];
    const project = await Project.create(folder, 'robot');
    const early = await boresight('broadcast', folder, ...world.flags);
    expect(early).toMatchObject({ status: 2, stderr: expect.stringContaining('no accepted transform') });
    await acceptAlignment(project);
    await acceptFloor(project);
    await project.close();

    const command = await world.command(['broadcast', folder, '--rviz', rviz, '--json'], /Broadcasting/);
    const ask = world.console(LISTENER);
    const heard = byEdge(await ask('ours()'));
    expect(Object.keys(heard)).toEqual([`${LEFT} > ${RIGHT}`, 'base_footprint > base_link', 'base_link > floor_plane']);
    expectTransform(heard[`${LEFT} > ${RIGHT}`], toRows(T_LEFT_RIGHT), 1e-6);
    expectTransform(heard['base_link > floor_plane'], toRows(invert(T_FOOTPRINT_BASE)), 1e-6);
    const displays = parse(readFileSync(rviz, 'utf8'))['Visualization Manager'].Displays;
    expect(displays.flatMap(({ Topic }) => Topic?.Value ?? [])).toEqual(
      expect.arrayContaining(['/lidar_combined', '/lidar_floor_inliers']),
    );

    await ask(`publish_edge('base_link', 'base_footprint')`);
    await eventually(() => /would form a loop/.test(command.output.stderr));
    await eventually(async () => !('base_footprint > base_link' in byEdge(await ask('ours()'))));
    const { leftOut } = JSON.parse((await command.stop()).stdout);
    expect(leftOut).toMatchObject([{ parent: 'base_footprint', child: 'base_link', instead: 'floor_plane' }]);
  });

  it('records a Stretch, and publishes its lidars merged by the result', async () => {
    const [world, folder, path] = [newWorld(), join(newFolder(), 'robot.boresight'), join(newFolder(), 'still.mcap')];
    const ask = world.console(LISTENER);
    await world.simulate('--homed', '--columns', '200');
    await boresightJson('record', path, '--duration', '2.5', ...world.flags);
    const project = await Project.create(folder, 'robot');
    const sensors = ['left', 'right'].map((side) => ({ topic: `/lidar_points_${side}`, frame: `lidar_${side}_link` }));
    const { transforms, simulated } = await boresightJson('floor', path);
    expect(simulated).toBe(true);
    await acceptFloor(project, { transforms, sensors });
    await project.close();

    await world.command(['broadcast', folder], /Broadcasting/);
    const [all, floor] = await ask(`[heights('/lidar_combined'), heights('/lidar_floor_inliers')]`);
    expect(all).toMatchObject({ frame: 'base_footprint', fields: ['x', 'y', 'z', 'intensity'] });
    expect(all.count).toBeGreaterThan(200 * 128);
    expect(all.top).toBeGreaterThan(1);
    expect(floor.count).toBeGreaterThan(all.count / 10);
    expect(Math.abs(floor.middle)).toBeLessThan(0.05);
    expect(floor.top).toBeLessThan(0.3);
  });
});
