import { fromXyzRpy, quaternionOf } from '../../../../shared/pose';
import { encodeMessage } from '../../../formats/ros/codec';
import type { Robot } from '../../../robot/model';
import { headerOf, transformsOf } from '../../simulator/streams';
import type { Publisher, RosLink } from '../link';
import { SIMULATED_TOPIC } from '../live/live-source';
import { nowNs } from '../protocol';
import { jointStatesOf } from './description';
import type { Machine } from './machine';

export interface TopicOptions {
  prefix: string;
  urdf: string;
  description: Robot;
  armDivisor: number;
}

const [STRING, BOOL, JOINTS, TF] = [
  'std_msgs/msg/String',
  'std_msgs/msg/Bool',
  'sensor_msgs/msg/JointState',
  'tf2_msgs/msg/TFMessage',
];
/** Until homing, the lift counts from wherever it was at power-up. */
const UNHOMED_LIFT_M = -0.15;

/** What the driver and robot_state_publisher publish. */
export class Topics {
  readonly #publishers = new Map<string, Publisher>();
  readonly #said = new Map<string, unknown>();

  constructor(
    private readonly link: RosLink,
    private readonly machine: Machine,
    private readonly options: TopicOptions,
  ) {
    const { urdf, description, prefix } = options;
    this.#send(SIMULATED_TOPIC, BOOL, { data: true }, true);
    this.#send(`${prefix}/robot_description`, STRING, { data: urdf }, true);
    this.#send('/tf_static', TF, transformsOf({ description, joints: {} }, true, nowNs()), true);
    if (!machine.isFour) this.#publishers.set('/joint_limits', link.advertise('/joint_limits', JOINTS));
  }

  /** Every cycle of the driver. */
  fast(): void {
    const { isFour, mode, homed, runstopped, mechanism, options } = this.machine;
    const { prefix, armDivisor } = this.options;
    const joints = this.#reported();
    const speeds = Object.fromEntries([...mechanism.axes].map(([name, { velocity }]) => [name, velocity]));
    const velocity = Object.values(jointStatesOf(options.dialect, speeds, armDivisor));
    const state = { header: headerOf(nowNs()), name: Object.keys(joints), position: Object.values(joints), velocity };
    for (const name of new Set([options.dialect.jointStates, '/joint_states']))
      this.#send(prefix + name, JOINTS, state);
    const flags = {
      '/is_runstopped': runstopped,
      '/is_homed': homed,
      '/mode': mode,
      '/tool': isFour ? 'eoa_wrist_dw4_tool_sg4' : 'eoa_wrist_dw3_tool_sg3',
    };
    for (const [name, data] of Object.entries(flags)) {
      // The Stretch 4 says these once, latched; the others every cycle.
      if (isFour && this.#said.get(name) === data) continue;
      this.#said.set(name, data);
      this.#send(prefix + name, typeof data === 'string' ? STRING : BOOL, { data }, isFour);
    }
  }

  /** Ten times a second. */
  slow(): void {
    const { isFour, mechanism, parameters } = this.machine;
    const { prefix, description } = this.options;
    const header = headerOf(nowNs());
    this.#send('/tf', TF, transformsOf({ description, joints: this.#reported() }, false, nowNs()));
    this.#send(`${prefix}/battery`, 'sensor_msgs/msg/BatteryState', { header, ...this.#battery() });

    const { base, twist } = mechanism;
    const [x, y, z, w] = quaternionOf(fromXyzRpy([0, 0, 0], [0, 0, base.yaw]));
    const [odom, position, orientation] = [
      isFour ? 'wheel_odom' : 'odom',
      { x: base.x, y: base.y, z: 0 },
      { x, y, z, w },
    ];
    const stamped = { header: headerOf(nowNs(), odom), child_frame_id: 'base_footprint' };
    const velocity = { linear: { x: twist.forward, y: twist.left }, angular: { z: twist.turn } };
    this.#send(`${prefix}/${odom}`, 'nav_msgs/msg/Odometry', {
      ...stamped,
      pose: { pose: { position, orientation } },
      twist: { twist: velocity },
    });
    if (parameters.get('broadcast_odom_tf'))
      this.#send('/tf', TF, {
        transforms: [{ ...stamped, transform: { translation: position, rotation: orientation } }],
      });
    if (!isFour) return;
    const values = this.machine.options.dialect.joints.map(({ command, limits = [] }) => ({
      key: command,
      value: `[${limits.join(', ')}]`,
    }));
    this.#send(`${prefix}/joint_states_diagnostics`, 'diagnostic_msgs/msg/DiagnosticArray', {
      header,
      status: [{ name: 'soft_motion_limits', values }],
    });
  }

  /** Lower limits go as positions and upper ones as velocities. The head's are swapped, as a real one's may be. */
  limits(): void {
    const { joints } = this.machine.options.dialect;
    const ends = joints.map(({ name, limits = [0, 0] }) => (name.startsWith('head') ? limits.toReversed() : limits));
    const name = joints.map(({ command }) => (command === 'wrist_extension' ? 'joint_arm' : command));
    this.#send('/joint_limits', JOINTS, {
      name,
      position: ends.map(([lower]) => lower),
      velocity: ends.map(([, upper]) => upper),
    });
  }

  #reported(): Readonly<Record<string, number>> {
    const {
      mechanism: { pose },
      homed,
      options,
    } = this.machine;
    const believed = homed ? pose : { ...pose, lift: pose.lift + UNHOMED_LIFT_M };
    return jointStatesOf(options.dialect, believed, this.options.armDivisor);
  }

  #battery(): object {
    const { isFour, charge } = this.machine;
    const unmeasured = { temperature: NaN, charge: NaN, capacity: NaN, percentage: NaN, design_capacity: 18 };
    const own = isFour
      ? { voltage: 24.85 + 3.5 * charge, percentage: charge, present: true }
      : { voltage: 11 + 2 * charge, present: false, ...unmeasured };
    return { ...own, current: -2, power_supply_status: 2 };
  }

  #send(name: string, type: string, message: object, latched = false): void {
    const publisher =
      this.#publishers.get(name) ?? this.link.advertise(name, type, { latched, depth: name === '/tf' ? 10 : 1 });
    this.#publishers.set(name, publisher);
    publisher.publish(encodeMessage(type, message));
  }
}
