import { describe, expect, it } from 'vitest';
import { CancelledError, taskContext } from '../../../src/main/jobs/job';
import { JobList } from '../../../src/main/jobs/job-list';
import { runInWorker } from '../../../src/main/jobs/worker-job';
import { InputError } from '../../../src/shared/errors';

const worker = (code: string) =>
  new URL(`data:text/javascript,import { parentPort as port, workerData } from 'node:worker_threads'; ${code}`);
const ECHO = worker(`port.postMessage({ kind: 'done', output: workerData.input })`);
const BUSY = worker(`port.postMessage({ kind: 'progress', progress: { fraction: 0.5, stage: 'Busy' } }); for (;;);`);

describe('a job in a worker', () => {
  it.each(['throw new Error("boom")', 'process.exit(3)', '(function f() { f(); })()', 'Promise.reject(new Error())'])(
    'fails alone after %s',
    async (code) => {
      const [crashed, other] = await Promise.allSettled([runInWorker(worker(code), 0), runInWorker(ECHO, 7)]);
      expect(crashed).toMatchObject({ reason: { message: expect.stringMatching(/^The job (crashed|stopped)/) } });
      expect(other).toMatchObject({ value: 7 });
    },
  );

  it('passes bad input on as such', async () => {
    const refusing = worker(`port.postMessage({ kind: 'failed', message: 'a.pcd is empty', badInput: true })`);
    await expect(runInWorker(refusing, 0)).rejects.toStrictEqual(new InputError('a.pcd is empty'));
  });

  it('is cancelled although it never yields', async () => {
    const stages: string[][] = [];
    const jobs = new JobList((statuses) => {
      stages.push(statuses.map(({ stage }) => stage));
      if (statuses[0]?.stage === 'Busy') jobs.cancel(statuses[0].id);
    });
    await expect(jobs.run('Solving', (options) => runInWorker(BUSY, 0, options))).rejects.toThrow(CancelledError);
    expect(stages).toEqual([['Starting'], ['Busy'], []]);
  });
});

it('thins progress, keeps it from running backwards, and estimates the time left', () => {
  const seen: unknown[] = [];
  let nowMs = 0;
  const { progress } = taskContext({ onProgress: (each) => seen.push(each) }, () => nowMs);
  progress(0, 'Reading');
  progress(0.01, 'Reading');
  nowMs = 1000;
  progress(0.25, 'Reading');
  progress(0.1, 'Solving');
  expect(seen).toEqual([
    { fraction: 0, stage: 'Reading' },
    { fraction: 0.25, stage: 'Reading', secondsLeft: 3 },
    { fraction: 0.25, stage: 'Solving', secondsLeft: 3 },
  ]);
});
