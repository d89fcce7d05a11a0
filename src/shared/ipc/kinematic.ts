import { command, NOTHING } from './request';

export const kinematicRequests = {
  'kinematic.import': command(NOTHING),
};
