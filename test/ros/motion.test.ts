import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { readJointState } from '../../src/main/formats/ros/robot-messages';
import { CancelledError } from '../../src/main/jobs/job';
import { MotionStopped } from '../../src/main/sources/ros/robot/driver';
import { measuredPose } from '../../src/main/sources/ros/robot/goal';
import { Jogger } from '../../src/main/sources/ros/robot/jog';
import { moveThrough } from '../../src/main/sources/ros/robot/motion';
import { eventually, killOutright, lacksRos, RosWorld } from '../support/ros';
import { stretchConsole } from './stretch-console';
import { agree, withStretch } from './world';

describe.skipIf(lacksRos('Motion')).each(['stretch4', 'stretch3'])('moving a %s', (robot) => {
  const isFour = robot === 'stretch4';
  let world, ask, simulator, link, source, driver;

  beforeAll(async () => {
    world = new RosWorld();
    ask = stretchConsole(world, robot);
    ({ simulator, link, source, driver } = await withStretch(world, '--robot', robot, '--homed', '--columns', '0'));
    await ask('joints()');
  });
  beforeEach(() => eventually(() => !driver.hindrance() && !driver.isBusy));
  afterAll(() => world.close());

  const move = (poses, more = {}) => moveThrough(driver, { title: 'The move', poses, confirm: agree, ...more });
  /** As rclpy sees it. */
  const lift = async () => (await ask('joints()'))[isFour ? 'lift_joint' : 'joint_lift'];
  const farEnd = (from: number) => (from < 0.55 ? 1.1 : 0);

  async function expectAtRest(target: number) {
    await eventually(() => driver.robot?.fresh && driver.robot.stillS(driver.robot.joints) > 0.3);
    const before = await lift();
    await sleep(400);
    expect(await lift()).toBe(before);
    expect(Math.abs(before - target)).toBeGreaterThan(0.02);
  }

  /** Sends the lift to its far end, and returns once it is on its way. */
  async function startLongMove(more = {}) {
    const from = await lift();
    const [target, kept] = [farEnd(from), []];
    const stopped = move([{ lift: target }], { keep: (arrival) => kept.push(arrival), ...more }).catch(
      (error) => error,
    );
    await eventually(() => Math.abs(measuredPose(driver.robot).lift - from) > 0.01);
    return async (reason: RegExp, recover = async () => undefined) => {
      expect(await stopped).toBeInstanceOf(MotionStopped);
      expect((await stopped).message).toMatch(reason);
      await recover();
      await eventually(() => !driver.hindrance());
      await expectAtRest(target);
      expect(kept).toEqual([]);
    };
  }

  it('moves nothing unless the operator agrees and every pose is within limits', async () => {
    const before = await ask('joints()');
    const confirm = () => Promise.reject(new CancelledError());
    await expect(move([{ lift: 0.5 }], { confirm })).rejects.toThrow(CancelledError);
    await expect(move([{ lift: 0.5 }, { arm: 0.6 }])).rejects.toThrow('Pose 2: arm cannot go to 0.6 m');
    await expect(move([{ lift: NaN }])).rejects.toThrow('cannot go to NaN');
    await expect(move([{ elbow: 1 }])).rejects.toThrow('elbow is not one of the joints');
    expect(await ask('joints()')).toEqual(before);
  });

  it('does not start if the runstop was pressed while the operator was being asked', async () => {
    const confirm = () => ask('runstop(True)').then(() => eventually(() => driver.robot.runstopped));
    await expect(move([{ lift: 0.5 }], { confirm })).rejects.toThrow('The runstop is engaged.');
    // This overwrites /mode, while the motors stay stopped.
    await ask(`set_mode('position')`);
    await eventually(() => driver.robot.mode === 'position');
    await expect(move([{ lift: 0.5 }])).rejects.toThrow('The runstop is engaged.');
    await driver.release(agree);
  });

  it('samples after settling, reports the true arm, and restores what it changed', async () => {
    const mode = isFour ? 'navigation' : 'position';
    await eventually(() => driver.robot.mode === mode);
    const stamps = [];
    const [arrival] = await move([{ lift: 0.2, arm: 0.1 }], {
      sample: ({ settledNs }, signal) => source.next(['/joint_states'], settledNs, signal),
      keep: (_, [message]) => stamps.push(readJointState(source.correct(message).data, 'cdr')),
    });
    const armOf = (states) =>
      Object.entries(states).reduce((sum, [name, at]) => sum + (/arm_l/.test(name) ? at : 0), 0);
    expect(arrival.measured).toMatchObject({ lift: expect.closeTo(0.2), arm: expect.closeTo(0.1) });
    expect(stamps[0].stampNs).toBeGreaterThan(arrival.settledNs);
    expect(armOf(await ask('joints()'))).toBeCloseTo(isFour ? 0.08 : 0.1, 6);
    expect(armOf(stamps[0].positions)).toBeCloseTo(0.1, 6);
    expect(armOf(arrival.jointStates)).toBeCloseTo(0.1, 6);
    expect(driver.robot.mode).toBe(mode);
    if (isFour) expect(await ask(`parameter('action_timeout').double_value`)).toBe(3);
  });

  it('stops for the runstop in mid-move, and does not resume on its release', async () => {
    const expectStopped = await startLongMove();
    await ask('runstop(True)');
    await expectStopped(/runstop is engaged/, () => ask('runstop(False)'));
  });

  it('stops on contact', async () => {
    const expectStopped = await startLongMove();
    await ask('obstruct(True)');
    await expectStopped(/may have touched something/, () => ask('obstruct(False)'));
  });

  it('stops when another node changes the mode', async () => {
    const expectStopped = await startLongMove();
    await ask(`set_mode('navigation')`);
    await expectStopped(/mode changed to navigation/);
  });

  it('stops when the joint states go stale', async () => {
    const expectStopped = await startLongMove();
    simulator.child.kill('SIGSTOP');
    await eventually(() => driver.view().lastStop).finally(() => simulator.child.kill('SIGCONT'));
    await expectStopped(/No fresh joint states/);
  });

  it('stops when the job is cancelled, and allows one motion at a time', async () => {
    const job = new AbortController();
    const expectStopped = await startLongMove({ signal: job.signal });
    await expect(move([{ arm: 0 }])).rejects.toThrow('The robot is busy');
    job.abort();
    await expectStopped(/cancelled/);
  });

  it('stops when the window goes', async () => {
    const expectStopped = await startLongMove();
    await driver.halt('The window closed.');
    await expectStopped(/window closed/);
  });

  // The link is the same for both dialects.
  const once = isFour ? it : () => undefined;

  once('delivers the stop that a killed child could not', async () => {
    await driver.setMode('position');
    // Long and slow, so that the new child is there well before the wrist is.
    const from = measuredPose(driver.robot).wrist_roll;
    await move([{ lift: 0.4 }], { settleS: 0 });
    const stopped = move([{ wrist_roll: -4.2 }]).catch((error) => error);
    await eventually(() => measuredPose(driver.robot).wrist_roll < from - 0.02);
    const before = await ask(`parameter('action_timeout').double_value`);
    killOutright(link.supervisor.pid);
    expect((await stopped).message).toMatch(/link to ROS 2 was lost.*use its own runstop/);
    await eventually(() => !driver.hindrance());
    await expectAtRest(0);
    expect([before, (await ask('joints()')).wrist_roll_joint > -4.1]).toEqual([60, true]);
  });

  once('stops when Boresight itself is killed', async () => {
    const from = await lift();
    const command = await world.command(['robot', 'move', `lift=${farEnd(from)}`, '--yes'], /Clear the space/);
    await eventually(() => Math.abs(measuredPose(driver.robot).lift - from) > 0.01);
    command.child.kill('SIGKILL');
    await expectAtRest(farEnd(from));
  });

  it('discards a sample during which the robot moved', async () => {
    const kept = [];
    const joint = isFour ? 'arm_joint' : 'wrist_extension';
    const sample = () => ask(`code(${joint}=0.05)`);
    await expect(move([{}], { sample, keep: () => kept.push(1) })).rejects.toThrow('moved while data was taken');
    expect(kept).toEqual([]);
  });

  it('jogs only while the key repeats, and needs a new press after a stop', async () => {
    const jogger = new Jogger(driver);
    const from = await lift();
    const jog = { joint: 'lift', direction: from < 0.55 ? 1 : -1 } as const;
    expect(() => jogger.hold(jog)).toThrow('not enabled');
    await jogger.enable(agree);
    await eventually(() => (jogger.hold(jog), Math.abs(measuredPose(driver.robot).lift - from) > 0.02));
    await expectAtRest(farEnd(from));
    const rested = await lift();
    jogger.hold(jog);
    await sleep(300);
    expect(await lift()).toBe(rested);
    jogger.release();
    jogger.disable();
  });

  it('drives the base only while the key repeats', async () => {
    const jogger = new Jogger(driver);
    await driver.setMode('navigation');
    await jogger.enable(agree);
    const repeats = setInterval(() => jogger.hold({ base: 'forward', direction: 1 }), 50);
    const speed = await ask('odometry(lambda it: it.twist.twist.linear.x).twist.twist.linear.x');
    clearInterval(repeats);
    expect(speed).toBe(0.1);
    await ask('odometry(lambda it: not it.twist.twist.linear.x)');
    await driver.halt('The window closed.');
    expect(() => jogger.hold({ base: 'forward', direction: 1 })).toThrow('not enabled');
  });
});
