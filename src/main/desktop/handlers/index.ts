import type { REQUESTS } from '../../../shared/ipc/contract';
import type { Handlers } from '../../../shared/ipc/request';
import { appHandlers } from './app';
import { armHandlers } from './arm';
import { bodyHandlers } from './body';
import { calibrationHandlers } from './calibration';
import { cameraHandlers } from './camera';
import type { Desktop } from './desktop';
import { exportHandlers } from './export';
import { kinematicHandlers } from './kinematic';
import { liveHandlers } from './live';
import { projectHandlers } from './project';
import { radarHandlers } from './radar';
import { sourceHandlers } from './source';
import { upkeepHandlers } from './upkeep';

export const createHandlers = (desktop: Desktop): Handlers<typeof REQUESTS> => ({
  ...appHandlers(desktop),
  ...projectHandlers(desktop),
  ...sourceHandlers(desktop),
  ...liveHandlers(desktop),
  ...calibrationHandlers(desktop),
  ...kinematicHandlers(desktop),
  ...cameraHandlers(desktop),
  ...armHandlers(desktop),
  ...radarHandlers(desktop),
  ...bodyHandlers(desktop),
  ...exportHandlers(desktop),
  ...upkeepHandlers(desktop),
});
