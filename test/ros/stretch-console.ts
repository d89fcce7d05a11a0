import type { RosWorld } from '../support/ros';

/** Another user of the driver, in rclpy: `ask('runstop(True)')`. */
export const stretchConsole = (world: RosWorld, robot = 'stretch4') =>
  world.console(`
    from control_msgs.action import FollowJointTrajectory
    from geometry_msgs.msg import Twist
    from nav_msgs.msg import Odometry
    from rcl_interfaces.srv import GetParameters, SetParameters
    from rclpy.action import ActionClient
    from rclpy.parameter import Parameter
    from sensor_msgs.msg import BatteryState, JointState
    from std_msgs.msg import Bool, String
    from std_srvs.srv import SetBool, Trigger
    from trajectory_msgs.msg import JointTrajectoryPoint
    FOUR = ${robot === 'stretch4' ? 'True' : 'False'}
    action = ActionClient(node, FollowJointTrajectory, '/follow_joint_trajectory' if FOUR else '/stretch_controller/follow_joint_trajectory')
    velocity = node.create_publisher(Twist, '/cmd_vel' if FOUR else '/stretch/cmd_vel', 1)

    def trigger(name): return call(Trigger, name).success
    def runstop(on): return call(SetBool, '/runstop_the_robot' if FOUR else '/runstop', data=on).success
    def obstruct(on): return call(SetBool, '/boresight/obstruct', data=on).success
    def parameter(name): return call(GetParameters, '/stretch_driver/get_parameters', names=[name]).values[0]
    def set_parameter(name, value):
        return call(SetParameters, '/stretch_driver/set_parameters', parameters=[Parameter(name, value=value).to_parameter_msg()]).results[0].successful
    def set_mode(mode): return set_parameter('mode', mode) if FOUR else trigger(f'/switch_to_{mode}_mode')
    def state(kind, name, wanted): return receive(kind, name, LATCHED if FOUR else 1, lambda message: message.data == wanted).data
    def joints():
        message = receive(JointState, '/joint_states', 1)
        return dict(zip(message.name, message.position))
    def odometry(where=lambda message: True): return receive(Odometry, '/wheel_odom' if FOUR else '/odom', 1, where)

    def send(**positions):
        spin_until(action.server_is_ready)
        goal = FollowJointTrajectory.Goal()
        goal.trajectory.joint_names = list(positions)
        goal.trajectory.points = [JointTrajectoryPoint(positions=list(positions.values()))]
        return result_of(action.send_goal_async(goal)).get_result_async()
    def code(**positions): return result_of(send(**positions)).result.error_code

    def drive(speed):
        """Sends velocities until the base moves, or for a second and a half."""
        spin_until(velocity.get_subscription_count)
        twist, end = Twist(), time.monotonic() + 1.5
        twist.linear.x = speed
        timer = node.create_timer(0.05, lambda: velocity.publish(twist))
        seen = odometry(lambda message: message.twist.twist.linear.x or time.monotonic() > end)
        node.destroy_timer(timer)
        return seen.twist.twist.linear.x`);
