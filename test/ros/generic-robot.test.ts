import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { moveThrough } from '../../src/main/sources/ros/robot/motion';
import { eventually, lacksRos, RosWorld } from '../support/ros';
import { agree, newWorld } from './world';

/** A two-joint arm in rclpy, whose action reports success at once. `arm` holds its faults. */
const ARM = `
  from control_msgs.action import FollowJointTrajectory
  from rclpy.action import ActionServer, CancelResponse
  from rclpy.task import Future
  from sensor_msgs.msg import JointState
  from std_msgs.msg import String
  arm = dict(speed=1.0, boast=True, offset=0, cancelled=0, goals=[])
  at = dict(shoulder=0.0, elbow=0.0)
  target, waiting = dict(at), []
  joint = '<joint name="{}" type="revolute"><parent link="{}"/><child link="{}"/><limit lower="-1" upper="1" effort="1" velocity="1"/></joint>'
  urdf = '<robot name="arm"><link name="a"/><link name="b"/><link name="c"/>' + joint.format('shoulder', 'a', 'b') + joint.format('elbow', 'b', 'c') + '</robot>'
  description = node.create_publisher(String, '/robot_description', LATCHED)
  description.publish(String(data=urdf))
  states = node.create_publisher(JointState, '/joint_states', 10)

  def step():
      for name in at:
          at[name] += max(-arm['speed'] / 20, min(arm['speed'] / 20, target[name] - at[name]))
      message = JointState(name=list(at), position=list(at.values()))
      message.header.stamp.sec, message.header.stamp.nanosec = divmod(time.time_ns() + arm['offset'] * 10 ** 9, 10 ** 9)
      states.publish(message)
      for goal, future in waiting:
          if not future.done() and (goal.is_cancel_requested or at == target):
              future.set_result(None)
  node.create_timer(0.05, step)

  async def follow(goal):
      trajectory = goal.request.trajectory
      arm['goals'].append(trajectory)
      target.update(zip(trajectory.joint_names, trajectory.points[-1].positions))
      if not arm['boast']:
          waiting.append((goal, Future(executor=rclpy.get_global_executor())))
          await waiting[-1][1]
      if goal.is_cancel_requested:
          target.update(at)
          arm['cancelled'] += 1
          goal.canceled()
      else:
          goal.succeed()
      return FollowJointTrajectory.Result()
  server = ActionServer(node, FollowJointTrajectory, '/arm_controller/follow_joint_trajectory', follow,
      cancel_callback=lambda goal: CancelResponse.ACCEPT, callback_group=rclpy.callback_groups.ReentrantCallbackGroup())`;

describe.skipIf(lacksRos('A generic robot'))('a robot that is no Stretch', () => {
  let world, ask, driver;
  const move = (pose) => moveThrough(driver, { title: 'The move', poses: [pose], confirm: agree, settleS: 0.2 });

  beforeAll(async () => {
    world = new RosWorld();
    ask = world.console(ARM, 'arm_controller');
    await ask('0');
    ({ driver } = await world.connect());
  });
  beforeEach(() => eventually(() => !driver.hindrance() && driver.robot.joints.every(({ limits }) => limits)));
  afterAll(() => world.close());

  it('takes its limits from the description, and arrives by its joints and not by the result', async () => {
    expect(driver.view()).toMatchObject({ model: 'generic', commands: ['stop'] });
    await expect(move({ elbow: 1.5 })).rejects.toThrow('its limits are -1 and 1');
    const [{ measured }] = await move({ elbow: 0.6 });
    expect(measured).toEqual({ shoulder: 0, elbow: 0.6 });
    expect(await ask(`arm['goals']`)).toMatchObject([
      { joint_names: ['shoulder', 'elbow'], points: [{ positions: [0, 0.6], time_from_start: { sec: 1 } }] },
    ]);
  });

  it('cancels when time jumps back', async () => {
    await ask(`arm.update(boast=False, speed=0.1)`);
    const stopped = move({ elbow: -0.9 }).catch((error) => error.message);
    await ask(`spin_until(lambda: at['elbow'] < 0.59) or arm.update(offset=-60)`);
    expect(await stopped).toContain('time jumped back');
    expect(await ask(`arm['cancelled']`)).toBe(1);
  });

  it('cancels a move that takes too long', async () => {
    await ask(`arm.update(speed=0.008)`);
    await expect(move({ shoulder: 0.15 })).rejects.toThrow(/It took over 11 s: shoulder is at/);
    expect(await ask(`[arm['cancelled'], at == target]`)).toEqual([2, true]);
  });
});

describe.skipIf(lacksRos('The reworked driver'))("the Stretch 4's reworked driver", () => {
  it('is recognised by its parameter, and never moved', async () => {
    const world = newWorld();
    const python = `
      from std_srvs.srv import SetBool
      node.declare_parameter('joint_mode.lift', 'position')
      node.create_service(SetBool, '/runstop_the_robot', lambda request, response: response)
      spin()`;
    world.peer(python, 'stretch_driver');
    const { driver } = await world.connect();
    await eventually(() => driver.robot?.identified);
    await expect(moveThrough(driver, { title: 'The move', poses: [{}], confirm: agree })).rejects.toThrow(
      'does not halt its joints',
    );
  });
});
