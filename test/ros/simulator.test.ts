import { describe, expect, it } from 'vitest';
import { runRoutine } from '../../src/main/sources/ros/robot/routines';
import { boresight, boresightJson } from '../support/cli';
import { eventually, lacksRos } from '../support/ros';
import { stretchConsole } from './stretch-console';
import { agree, newWorld, withStretch } from './world';

const QUICK = ['--columns', '0', '--speed', '5'];

describe.skipIf(lacksRos('The simulated Stretch'))('the simulated Stretch, to an rclpy client', () => {
  it('answers as a Stretch 4', async () => {
    const world = newWorld();
    const ask = stretchConsole(world);
    const { driver } = await withStretch(world, ...QUICK);
    expect(await ask(`[state(String, '/mode', 'navigation'), code(lift_joint=0.5)]`)).toEqual(['navigation', -1]);
    expect(await ask(`receive(BatteryState, '/battery').percentage`)).toBeCloseTo(0.87, 1);

    const unconfirmed = await boresight('robot', 'home', ...world.flags);
    expect(unconfirmed).toMatchObject({ status: 2, stderr: expect.stringContaining('only after you confirm') });
    expect(driver.robot.homed).toBe(false);
    await runRoutine(driver, 'home', agree);
    expect(await ask(`state(Bool, '/is_homed', True)`)).toBe(true);

    expect(await ask(`[code(no_such_joint=1.0), code(arm_joint=0.5), spin(0.2) or joints()['arm_l1_joint']]`)).toEqual([
      0, 0, 0.1,
    ]);
    expect(
      await ask(`[drive(0.1), odometry(lambda it: not it.twist.twist.linear.x).pose.pose.position.x > 0]`),
    ).toEqual([0.1, true]);
    expect(await ask(`[set_mode('teleop'), code(lift_joint=0.5), drive(0.1)]`)).toEqual([true, -1, 0]);
    expect(await ask(`[set_mode('anything'), state(String, '/mode', 'anything'), set_mode('position')]`)).toEqual([
      true,
      'anything',
      true,
    ]);
    await expect(driver.setMode('anything')).rejects.toThrow('There is no mode "anything"');

    await eventually(() => driver.robot.mode === 'position');
    const stowing = runRoutine(driver, 'stow', agree).catch((error) => error.message);
    await ask(`[obstruct(True), state(String, '/mode', 'stowing'), runstop(True)]`);
    // The runstop's topic and the driver's reply race each other.
    expect(await stowing).toMatch(/^Stowing stopped\. (The runstop is engaged|Interrupted by the runstop)\.$/);
    await ask('runstop(False)');
    expect(driver.hindrance()).toContain('Restart the driver.');
  });

  it('answers as a Stretch 2 or 3', async () => {
    const world = newWorld();
    const ask = stretchConsole(world, 'stretch3');
    await Promise.all([world.simulate('--robot', 'stretch3', ...QUICK), ask('0')]);
    expect(await ask(`[trigger('/stow_the_robot'), state(Bool, '/is_homed', False)]`)).toEqual([true, false]);
    expect(await ask(`receive(BatteryState, '/battery')`)).toMatchObject({ percentage: null, design_capacity: 18 });

    const { robot } = await boresightJson('robot', 'home', '--yes', ...world.flags);
    expect(robot).toMatchObject({ model: 'stretch3', mode: 'position', homed: true, battery: { low: false } });
    expect(robot.battery.charge).toBeUndefined();
    expect(robot.joints.find(({ name }) => name === 'head_tilt').limits).toEqual([-1.53, 0.79]);

    expect(await ask(`[code(no_such_joint=1.0), code(joint_lift=9.0), spin(0.3) or joints()['joint_lift']]`)).toEqual([
      -2, 0, 1.1,
    ]);
    expect(await ask(`[set_parameter('fail_out_of_range_goal', True), code(joint_lift=9.0)]`)).toEqual([true, -2]);
    expect(await ask(`[drive(0.1), set_mode('trajectory'), code(joint_lift=0.5)]`)).toEqual([0, true, -1]);
    expect(await ask(`[set_mode('navigation'), code(joint_lift=0.5), drive(0.1)]`)).toEqual([true, -100, 0.1]);
    expect(await ask(`odometry(lambda it: not it.twist.twist.linear.x).pose.pose.position.x`)).toBeGreaterThan(0);

    await boresightJson('robot', 'runstop', ...world.flags);
    expect(await ask(`[state(String, '/mode', 'runstopped'), trigger('/home_the_robot')]`)).toEqual([
      'runstopped',
      false,
    ]);
    expect(await ask(`[runstop(False), state(String, '/mode', 'navigation')]`)).toEqual([true, 'navigation']);
  });

  it('is found under a prefix, runstops itself on a low battery, and shares no domain with another', async () => {
    const world = newWorld();
    const [first, { driver }] = await Promise.all([
      world.simulate('--prefix', 'left', '--charge', '0.09', ...QUICK),
      world.connect(),
    ]);
    await eventually(() => driver.view()?.battery && driver.robot.runstopped);
    expect(driver.view()).toMatchObject({ action: '/left/follow_joint_trajectory', battery: { low: true } });
    // Where discovery is slow, it may be the first that leaves.
    const second = await world.command(['simulate', ...QUICK], /on domain/);
    await eventually(() => [first, second].some(({ child }) => child.exitCode === 2));
    expect(first.output.stderr + second.output.stderr).toContain('A robot is already on domain');
  });
});
