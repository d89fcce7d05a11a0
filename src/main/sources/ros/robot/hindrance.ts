import { isStretch } from './profiles';
import type { Telemetry } from './telemetry';

/** Why the robot may not move now, if it may not. Gated on the runstop's own topic: a mode change overwrites /mode. */
export function hindranceOf(robot: Telemetry, { toHome = false } = {}): string | undefined {
  const { profile, mode, homed, runstopped } = robot;
  if (robot.undefinedState)
    return 'The runstop interrupted homing or stowing, which leaves the driver in an undefined state. Restart the driver.';
  if (runstopped) return 'The runstop is engaged.';
  if (!robot.identified) return 'The driver has not yet said which revision it is.';
  if (profile.model === 'stretch4-reworked')
    return 'This driver does not halt its joints when a move is cancelled, so Boresight does not move it.';
  if (!robot.fresh) return `No fresh joint states arrive on ${profile.prefix}${profile.jointStates}.`;
  if (!isStretch(profile)) return undefined;
  if (runstopped === undefined || homed === undefined || mode === undefined)
    return 'The driver has not yet reported its state.';
  if (mode === 'homing' || mode === 'stowing') return `The robot is ${mode}.`;
  return homed || toHome ? undefined : 'The robot is not homed.';
}
