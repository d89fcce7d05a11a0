import { globalShortcut, type BrowserWindow } from 'electron';
import { messageOf } from '../../shared/errors';
import type { RobotDriver } from '../sources/ros/robot/driver';
import { send } from './ipc';

const RUNSTOP_KEYS = 'Control+Space';

/**
 * Keeps the operator able to stop the robot: motion ends with the window, and while it lasts the runstop's shortcut
 * also works behind a dialog or another application. Call what is returned whenever the robot's activity may change.
 */
export function guardMotion(window: BrowserWindow, driver: () => RobotDriver | undefined): () => void {
  const halt = (reason: string) => (): void => void driver()?.halt(reason);
  window.on('close', halt('The window closed.')).on('unresponsive', halt('The window stopped responding.'));
  window.webContents.on('render-process-gone', halt('The window crashed.'));

  const runstop = (): void =>
    void driver()
      ?.runstop()
      .catch((error: unknown) => send(window, 'problem', messageOf(error)));
  let wasMoving = false;
  return () => {
    const moving = driver()?.isBusy ?? false;
    if (moving && !wasMoving) globalShortcut.register(RUNSTOP_KEYS, runstop);
    if (!moving && wasMoving) globalShortcut.unregister(RUNSTOP_KEYS);
    wasMoving = moving;
  };
}
