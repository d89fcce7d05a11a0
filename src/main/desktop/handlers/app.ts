import { clipboard } from 'electron';
import type { appRequests } from '../../../shared/ipc/app';
import type { Handlers } from '../../../shared/ipc/request';
import type { Desktop } from './desktop';

export const appHandlers = ({ workstation }: Desktop): Handlers<typeof appRequests> => ({
  'app.state': () => ({ state: workstation.state(), jobs: workstation.jobs.statuses }),
  'app.copy': ({ text }) => clipboard.writeText(text),
  'app.cancel': ({ jobId }) => workstation.jobs.cancel(jobId),
});
