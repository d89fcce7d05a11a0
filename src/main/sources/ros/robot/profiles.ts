import type { BaseAxis, RobotView } from '../../../../shared/live';
import type { Graph } from '../protocol';

export const TYPES = {
  trajectory: 'control_msgs/action/FollowJointTrajectory',
  trigger: 'std_srvs/srv/Trigger',
  setBool: 'std_srvs/srv/SetBool',
  getParameters: 'rcl_interfaces/srv/GetParameters',
  setParameters: 'rcl_interfaces/srv/SetParameters',
  twist: 'geometry_msgs/msg/Twist',
};

export interface JointSpec {
  name: string;
  /** Its name in a goal. */
  command: string;
  /** The joint states whose sum is its position. */
  states: readonly string[];
  unit: 'm' | 'rad';
  limits?: [lower: number, upper: number];
  /** Per second. Slow, so that the operator has time to stop it. */
  speed: number;
}

/** How one kind of driver names things, before any namespace. */
export interface Dialect {
  model: RobotView['model'];
  title: string;
  action: string;
  jointStates: string;
  joints: readonly JointSpec[];
  runstop?: string;
  velocity?: string;
  baseAxes: readonly BaseAxis[];
  modes: readonly string[];
  /** The modes that take joint goals, and those that take base velocities. */
  jointModes: readonly string[];
  baseModes: readonly string[];
}

export interface Profile extends Dialect {
  /** Before every name. */
  prefix: string;
  /** The node that has the driver's or the controller's parameters. */
  node?: string;
}

export const SLOW = { m: 0.1, rad: 0.5 };

function joint(name: string, command: string, lower: number, upper: number, states = [command]): JointSpec {
  const unit = name === 'lift' || name === 'arm' ? 'm' : 'rad';
  return { name, command, states, unit, limits: [lower, upper], speed: name === 'lift' ? 0.15 : SLOW[unit] };
}

export const STRETCH4_SEGMENTS = [1, 2, 3, 4].map((segment) => `arm_l${segment}_joint`);

export const STRETCH4: Dialect = {
  model: 'stretch4',
  title: 'Stretch 4',
  action: '/follow_joint_trajectory',
  jointStates: '/joint_states',
  joints: [
    joint('lift', 'lift_joint', 0, 1.2),
    joint('arm', 'arm_joint', 0, 0.52, STRETCH4_SEGMENTS),
    joint('wrist_yaw', 'wrist_yaw_joint', -1.135, 4.276),
    joint('wrist_pitch', 'wrist_pitch_joint', -1.135, 4.276),
    joint('wrist_roll', 'wrist_roll_joint', -4.276, 1.135),
  ],
  runstop: '/runstop_the_robot',
  velocity: '/cmd_vel',
  baseAxes: ['forward', 'left', 'turn'],
  modes: ['position', 'navigation', 'velocity', 'teleop'],
  jointModes: ['position', 'navigation'],
  baseModes: ['navigation', 'velocity'],
};

/** Its joints carry on after a cancellation, so it is watched and stopped but never moved. */
export const STRETCH4_REWORKED: Dialect = {
  ...STRETCH4,
  model: 'stretch4-reworked',
  title: 'Stretch 4, reworked driver',
  baseAxes: [],
  modes: ['active', 'teleop'],
  jointModes: [],
  baseModes: [],
};

export const STRETCH3: Dialect = {
  model: 'stretch3',
  title: 'Stretch 2 or 3',
  action: '/stretch_controller/follow_joint_trajectory',
  jointStates: '/stretch/joint_states',
  joints: [
    joint('lift', 'joint_lift', 0, 1.1),
    joint('arm', 'wrist_extension', 0, 0.52),
    joint('wrist_yaw', 'joint_wrist_yaw', -1.75, 4),
    joint('wrist_pitch', 'joint_wrist_pitch', -1.57, 0.56),
    joint('wrist_roll', 'joint_wrist_roll', -3.14, 3.14),
    joint('head_pan', 'joint_head_pan', -3.9, 1.5),
    joint('head_tilt', 'joint_head_tilt', -1.53, 0.79),
  ],
  runstop: '/runstop',
  velocity: '/stretch/cmd_vel',
  baseAxes: ['forward', 'turn'],
  modes: ['position', 'navigation', 'trajectory'],
  jointModes: ['position'],
  baseModes: ['navigation'],
};

export const isStretch = ({ model }: Dialect): boolean => model !== 'generic';

export const trajectoryActions = ({ actions }: Graph): string[] =>
  actions.filter(({ type }) => type === TYPES.trajectory).map(({ name }) => name);

function prefixBefore({ services }: Graph, ending: string): string | undefined {
  return services.find(({ name }) => name.endsWith(ending))?.name.slice(0, -ending.length);
}

/** `action` picks among a generic robot's controllers. */
export function recognise(graph: Graph, action?: string): Profile | undefined {
  const driver = prefixBefore(graph, '/stretch_driver/set_parameters');
  const node = driver === undefined ? undefined : `${driver}/stretch_driver`;
  const four = prefixBefore(graph, '/runstop_the_robot');
  if (four !== undefined) return node === undefined ? undefined : { ...STRETCH4, prefix: four, node };
  const three = prefixBefore(graph, '/switch_to_position_mode');
  if (three !== undefined) return { ...STRETCH3, prefix: three };
  // A Stretch that is only half discovered must not pass for a robot without a runstop.
  if (graph.nodes.some((name) => name.endsWith('/stretch_driver')) || prefixBefore(graph, '_the_robot'))
    return undefined;

  const actions = trajectoryActions(graph);
  const chosen = actions.find((name) => name === action) ?? actions.at(0);
  if (!chosen) return undefined;
  const controller = chosen.slice(0, chosen.lastIndexOf('/'));
  const states = graph.topics.filter(({ name, publishers }) => name.endsWith('/joint_states') && publishers.length > 0);
  const nearest = states.findLast(({ name }) => chosen.startsWith(name.slice(0, -'joint_states'.length)));
  return {
    model: 'generic',
    title: 'Robot',
    prefix: '',
    node: graph.services.some(({ name }) => name === `${controller}/get_parameters`) ? controller : undefined,
    action: chosen,
    jointStates: (nearest ?? states.at(0))?.name ?? '/joint_states',
    joints: [],
    baseAxes: [],
    modes: [],
    jointModes: [],
    baseModes: [],
  };
}
