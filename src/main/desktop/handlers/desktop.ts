import type { BrowserWindow } from 'electron';
import type { Workstation } from '../../workflows/workstation/workstation';
import type { Log } from '../log';
import type { Recents } from '../recents';

/** What handlers work with. */
export interface Desktop {
  window: BrowserWindow;
  workstation: Workstation;
  recents: Recents;
  log: Log;
}
