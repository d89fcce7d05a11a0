import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readString } from '../../src/main/formats/ros/robot-messages';
import { eventually, lacksRos } from '../support/ros';
import { newWorld } from './world';

describe.skipIf(lacksRos('The link'))('the link', () => {
  it('publishes an object with typed arrays whole', async () => {
    const world = newWorld();
    const peer = world.peer(`
      from sensor_msgs.msg import Image, JointState
      say([receive(Image, '/image', LATCHED).data, receive(JointState, '/joints', LATCHED).position])`);
    const link = await world.link();
    link.advertise('/image', 'sensor_msgs/msg/Image', { latched: true }).publish({ data: Uint8Array.of(1, 2, 3) });
    link
      .advertise('/joints', 'sensor_msgs/msg/JointState', { latched: true })
      .publish({ position: Float64Array.of(0.5, 2) });
    expect(await peer.next()).toEqual([
      [1, 2, 3],
      [0.5, 2],
    ]);
  });

  it('reconnects 50 times, hears a latched topic each time, and leaks nothing', { timeout: 600_000 }, async () => {
    const world = newWorld();
    const ask = world.console(`
      from std_msgs.msg import String
      publisher = node.create_publisher(String, '/greeting', LATCHED)
      publisher.publish(String(data='hello'))`);
    const link = await world.link();
    const heard: string[] = [];
    link.subscribe('/greeting', ({ data }) => heard.push(readString(data, 'cdr')));
    link.advertise('/answer', 'std_msgs/msg/String', { latched: true }).publish({ data: 'still here' });
    await eventually(() => heard.length);
    const openFiles = () => readdirSync('/proc/self/fd').length;
    const [filesBefore, pids] = [openFiles(), []];

    for (let count = 1; count <= 50; count++) {
      pids.push(link.supervisor.pid);
      await Promise.all([once(link, 'up'), link.supervisor.restart()]);
      await eventually(() => heard.length > count);
    }
    expect(heard).toEqual(Array(51).fill('hello'));
    expect(await ask(`receive(String, '/answer', LATCHED).data`)).toBe('still here');
    expect(openFiles()).toBeLessThanOrEqual(filesBefore);
    for (const pid of pids) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  });
});
