import { InputError } from '../../../../shared/errors';
import type { RobotCommand } from '../../../../shared/live';
import { until, type Confirm, type RobotDriver } from './driver';
import { measuredPose } from './goal';
import { isStretch, TYPES } from './profiles';
import type { Telemetry } from './telemetry';

const ROUTINE_S = 180;
const STOWED = { arm: 0.03, lift: 0.35 };

const ROUTINES = {
  home: {
    title: 'Homing',
    question: {
      title: 'Home the robot?',
      detail:
        'Every joint moves through its range, and the lift goes to its top. Clear the space above and around the robot. Only the runstop interrupts homing.',
      action: 'Home',
    },
    isDone: (robot: Telemetry) => robot.homed === true,
  },
  stow: {
    title: 'Stowing',
    question: {
      title: 'Stow the robot?',
      detail:
        'The arm retracts, the wrist folds and the lift sinks. Clear the space under the arm. Only the runstop interrupts stowing.',
      action: 'Stow',
    },
    isDone: (robot: Telemetry) => Object.entries(STOWED).every(([name, most]) => measuredPose(robot)[name] < most),
  },
};

/** The driver's own routines. Their replies prove nothing, so the robot's state is what counts. */
export async function runRoutine(
  driver: RobotDriver,
  name: keyof typeof ROUTINES,
  confirm: Confirm,
  signal?: AbortSignal,
): Promise<void> {
  const { title, question, isDone } = ROUTINES[name];
  if (!isStretch(driver.require().profile)) throw new InputError(`Only a Stretch can ${name}.`);
  await driver.control(
    { title, confirm: () => confirm(question), signal, toHome: name === 'home' },
    async (control) => {
      const { link, robot, brake } = control;
      control.watch(() => (robot.runstopped ? 'The runstop is engaged.' : undefined));
      brake.engage();
      let reply: { success: boolean; message: string } | undefined;
      link.call<typeof reply>(`${robot.profile.prefix}/${name}_the_robot`, TYPES.trigger, {}, ROUTINE_S).then(
        (answer) => (reply = answer),
        ({ message }: Error) => (reply = { success: false, message }),
      );
      await until(() => reply !== undefined, Infinity, control.signal);
      const isOver = (): boolean => robot.fresh && isDone(robot) && robot.mode !== title.toLowerCase();
      if (!reply?.success) throw new InputError(reply?.message || 'The driver refused.');
      if (!(await until(isOver, undefined, control.signal)))
        throw new InputError(
          `The driver reported success, but the robot is not ${name === 'home' ? 'homed' : 'stowed'}.`,
        );
      brake.disengage();
    },
  );
}

export function commandRobot(
  driver: RobotDriver,
  name: RobotCommand,
  confirm: Confirm,
  signal?: AbortSignal,
): Promise<void> {
  if (name === 'release') return driver.release(confirm);
  return name === 'stop' || name === 'runstop' ? driver[name]() : runRoutine(driver, name, confirm, signal);
}
