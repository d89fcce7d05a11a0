import type { RosLink } from '../link';
import { fromParameterValue, toParameterValue, type ParameterValue } from '../robot/parameters';
import { TYPES } from '../robot/profiles';
import { Wire } from '../../../formats/ros/wire';
import { Goals, type TrajectoryGoal } from './goals';
import type { Machine } from './machine';

export const OBSTRUCT_SERVICE = '/boresight/obstruct';
const DONE = { success: true, message: '' };

function offerParameters(link: RosLink, machine: Machine, node: string): void {
  const { parameters } = machine;
  link.serve<{ names: string[] }>(`${node}/get_parameters`, TYPES.getParameters, ({ names }) => {
    const values = names.map((name) => parameters.get(name));
    // As rclpy does, it gives nothing at all if one name is unknown.
    return { values: values.includes(undefined) ? [] : values.map((value) => toParameterValue(value ?? '')) };
  });
  link.serve(`${node}/list_parameters`, 'rcl_interfaces/srv/ListParameters', () => ({
    result: { names: [...parameters.keys()] },
  }));
  link.serve<{ parameters: { name: string; value: ParameterValue }[] }>(
    `${node}/set_parameters`,
    TYPES.setParameters,
    (request) => ({
      results: request.parameters.map(({ name, value }) => {
        const given = fromParameterValue(value);
        if (given === undefined || typeof given !== typeof parameters.get(name))
          return { successful: false, reason: `${name} is not declared with that type.` };
        if (name === 'mode' && machine.isFour) machine.setMode(String(given));
        parameters.set(name, given);
        return { successful: true, reason: '' };
      }),
    }),
  );
}

/** The driver's services, action and velocity topic. `publishLimits` answers a Stretch 2 or 3's /get_joint_states. */
export function offerServices(link: RosLink, machine: Machine, prefix: string, publishLimits: () => void): void {
  const { dialect } = machine.options;
  const trigger = (name: string, act: () => unknown): unknown =>
    link.serve(prefix + name, TYPES.trigger, async () => (await act()) ?? DONE);
  const toggle = (name: string, act: (on: boolean) => unknown): unknown =>
    link.serve<{ data: boolean }>(name, TYPES.setBool, ({ data }) => (act(data), DONE));
  offerParameters(link, machine, `${prefix}/stretch_driver`);
  trigger('/home_the_robot', () => machine.home());
  trigger('/stow_the_robot', () => machine.stow());
  trigger('/stop_the_robot', () => machine.stop());
  toggle(prefix + dialect.runstop, (on) => machine.setRunstop(on));
  toggle(OBSTRUCT_SERVICE, (on) => (machine.mechanism.obstructed = on));
  if (!machine.isFour) {
    for (const mode of dialect.modes) trigger(`/switch_to_${mode}_mode`, () => machine.setMode(mode));
    trigger('/get_joint_states', publishLimits);
  }
  const goals = new Goals(machine);
  link.serveAction<TrajectoryGoal>(prefix + dialect.action, TYPES.trajectory, (goal, context) =>
    goals.follow(goal, context),
  );
  link.subscribe(
    prefix + dialect.velocity,
    ({ data }) => {
      const wire = new Wire(data, 'cdr');
      const [forward, left, , , , turn] = Array.from({ length: 6 }, () => wire.float64());
      machine.drive(forward, left, turn);
    },
    TYPES.twist,
  );
}
