import { app } from 'electron';
import { messageOf } from '../../shared/errors';
import type { JobStatus } from '../../shared/job';
import type { Desktop } from './handlers/desktop';
import { send } from './ipc';
import type { Log } from './log';

/** A page that dies again within this time is not worth another try. */
const RELOAD_AFTER_MS = 10_000;
const CONSOLE_ERROR = 3;

/** Logs what nothing else caught. The project and its jobs live in main, so a page that died is simply loaded again. */
export function watchForFaults({ window, log }: Pick<Desktop, 'window' | 'log'>): void {
  process.on('uncaughtException', (error) => {
    log.add('Uncaught:', error);
    send(window, 'problem', `Internal error: ${messageOf(error)}. Help › Save Log has the details for a bug report.`);
  });
  process.on('unhandledRejection', (reason) => log.add('Unhandled:', reason));
  window.webContents.on('console-message', (_, level, message) => level === CONSOLE_ERROR && log.add('Page:', message));
  app.on('child-process-gone', (_, { type, reason }) => log.add(`The ${type} process ended: ${reason}`));
  window.on('unresponsive', () => log.add('The page does not respond'));

  let lastCrashMs = -Infinity;
  window.webContents.on('render-process-gone', (_, { reason }) => {
    log.add(`The page ended: ${reason}`);
    if (reason !== 'clean-exit' && performance.now() - lastCrashMs > RELOAD_AFTER_MS)
      setImmediate(() => window.reload());
    lastCrashMs = performance.now();
  });
}

/** Returns a listener to the list of jobs. */
export function logJobs(log: Log): (jobs: JobStatus[]) => void {
  let earlier: JobStatus[] = [];
  const lacking = (jobs: JobStatus[]) => (job: JobStatus) => !jobs.some(({ id }) => id === job.id);
  return (jobs) => {
    for (const { title } of jobs.filter(lacking(earlier))) log.add(`Started: ${title}`);
    for (const { title, stage } of earlier.filter(lacking(jobs))) log.add(`Ended: ${title} (${stage})`);
    earlier = jobs;
  };
}
