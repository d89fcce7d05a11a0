import { Option, type Command } from 'commander';
import { InputError } from '../../../shared/errors';
import { batteryText, ROBOT_COMMANDS, type RobotCommand, type RobotView } from '../../../shared/live';
import type { Confirm, RobotDriver } from '../../sources/ros/robot/driver';
import { defineCommand, type Definition, type Output } from '../command';
import { rosOptions, terminalConfirm, usingLive, yesOption, type RosFlags } from '../ros';
import { table } from '../text';

interface Flags extends RosFlags {
  yes?: boolean;
  action?: string;
}

type Act = (driver: RobotDriver, operands: string[], confirm: Confirm, signal: AbortSignal) => Promise<unknown>;

const DESCRIPTIONS: Record<RobotCommand, string> = {
  home: 'Home a Stretch.',
  stow: 'Stow a Stretch.',
  stop: 'Cancel every goal, and stop the joints.',
  runstop: 'Engage the runstop.',
  release: 'Release the runstop.',
};

function statusLines({ title, mode, homed, runstopped, battery, joints, hindrance }: RobotView): string[] {
  const facts = [
    mode && `mode ${mode}`,
    homed && 'homed',
    runstopped && 'runstopped',
    battery && `${batteryText(battery)}, ${battery.supply}`,
  ];
  const rows = joints.map(({ name, position, unit, limits }) => [
    name,
    `${position.toFixed(3)} ${unit}`,
    limits?.join(' to ') ?? '',
  ]);
  return [[title, ...facts.filter(Boolean)].join('; '), ...table(rows), ...(hindrance ? [hindrance] : [])];
}

function poseOf(words: readonly string[]): Record<string, number> {
  const pairs = words.map((word) => {
    const [, name, text] = /^([^=]+)=(\S+)$/.exec(word) ?? [];
    if (!Number.isFinite(Number(text)))
      throw new InputError(`"${word}" is not a joint and its position, such as lift=0.6.`);
    return [name, Number(text)] as const;
  });
  return Object.fromEntries(pairs);
}

/** A command that acts on the robot and prints its state afterwards. A stop waits for nothing that it does not need. */
const acting =
  (act: Act, { urgent = false } = {}) =>
  (operands: string[], flags: Flags): Promise<Output> =>
    usingLive(flags, { robot: true, urgent }, async ({ driver }, signal) => {
      const { MotionStopped, until } = await import('../../sources/ros/robot/driver');
      if (flags.action) driver.chooseAction(flags.action);
      const robot = driver.require();
      const isKnown = (): boolean =>
        robot.identified &&
        robot.fresh &&
        (robot.profile.model === 'generic'
          ? robot.joints.every(({ limits }) => limits)
          : !!robot.mode && !!robot.battery);
      if (!urgent) await until(isKnown);
      const stopped = await act(driver, operands, terminalConfirm(flags), signal).then(
        () => undefined,
        (error: unknown) => (error instanceof MotionStopped ? error.message : Promise.reject(error)),
      );
      const [view, verdict] = [driver.view(), stopped ? ('failed' as const) : ('good' as const)];
      return {
        json: { verdict, stopped, robot: view },
        lines: [...(stopped ? [stopped] : []), ...(view ? statusLines(view) : [])],
        verdict,
      };
    });

const move: Act = async (driver, words, confirm, signal) => {
  const { moveThrough } = await import('../../sources/ros/robot/motion');
  return moveThrough(driver, { title: 'The move', poses: [poseOf(words)], confirm, signal });
};

export function defineRobot(program: Command): void {
  const parent = program.command('robot').description('Watch, move and stop the robot on a ROS 2 domain.');
  parent.addHelpText('after', '\nExample:\n  boresight robot status --domain 42');
  const define = (
    usage: string,
    example: string,
    description: string,
    run: Definition<Flags>['run'],
    ...options: Option[]
  ): void =>
    defineCommand(parent, {
      usage,
      description,
      options: [...rosOptions(), ...options],
      examples: [`robot ${example}`],
      run,
    });
  const action = (): Option =>
    new Option('--action <name>', 'the FollowJointTrajectory action, if a robot has several');

  define(
    'status',
    'status',
    "Print the robot's mode, state, battery and joints.",
    acting(async () => undefined),
    action(),
  );
  for (const name of ROBOT_COMMANDS) {
    const urgent = name === 'stop' || name === 'runstop';
    const act: Act = async (driver, _, confirm, signal) =>
      (await import('../../sources/ros/robot/routines')).commandRobot(driver, name, confirm, signal);
    define(
      name,
      name,
      DESCRIPTIONS[name],
      acting(act, { urgent }),
      ...(urgent ? [] : [yesOption()]),
      ...(name === 'stop' ? [action()] : []),
    );
  }
  define(
    'mode <name>',
    'mode position',
    "Change a Stretch's mode.",
    acting((driver, [mode]) => driver.setMode(mode)),
  );
  define(
    'move <joint=position...>',
    'move lift=0.6 arm=0.2',
    'Move slowly to a pose, in metres and radians. Limits are checked; collisions are not.',
    acting(move),
    yesOption(),
    action(),
  );
}
