// Alignment's speed beside small_gicp's: one pair, the whole Stretch job, and ten times that job.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCloudFile } from '../../src/main/formats/clouds/read';
import { median } from '../../src/main/numerics/statistics';
import { cloudData, lidarCases } from '../support/lidar-cases';
import { align, errorOf } from '../support/simulation';
import { inScratchFolder } from './peers/process';
import { askPeer } from './peers/small-gicp';
import { recordStretchJob } from './peers/stretch-job';

const RUNS = 25;
const WARM_UP = 5;

async function onePair(folder: string) {
  const rows = [];
  for (const { name, files, initial } of lidarCases().filter(({ name }) => /^(small-gicp|pcl-room)/.test(name))) {
    const data = await cloudData(files, [initial]);
    const raw = files.map((_, index) => join(folder, `${index}.xyz`));
    for (const [index, file] of files.entries()) writeFileSync(raw[index], (await readCloudFile(file)).xyz);
    for (const threads of [1, 2]) {
      const peer = askPeer({ job: 'pair', files: raw, guess: initial, threads, runs: RUNS });
      const timesMs = [];
      let transform;
      for (let run = 0; run < RUNS; run++) {
        const start = performance.now();
        [transform] = (await align(data, { plain: true }, threads)).outcome.transforms;
        timesMs.push(performance.now() - start);
      }
      const [ours, theirs] = [timesMs, peer.timesMs].map((times) => median(times.slice(WARM_UP)));
      const { mm, degrees } = errorOf(transform!, peer.pose);
      rows.push({
        name,
        threads,
        ms: ours.toFixed(1),
        'peer ms': theirs.toFixed(1),
        times: (theirs / ours).toFixed(1),
        'apart mm': mm.toFixed(2),
        'apart °': degrees.toFixed(4),
      });
    }
  }
  console.table(rows);
}

const medianOf = <Run extends { seconds: number }>(runs: number, job: () => Run) =>
  Array.from({ length: runs }, job).sort((a, b) => a.seconds - b.seconds)[runs >> 1];

async function wholeJob(folder: string) {
  const rows = [];
  for (const pairs of [100, 1000]) {
    const job = await recordStretchJob(join(folder, 'job.mcap'), 1, pairs);
    const ours = medianOf(5, () => job.ours(2));
    const peer = pairs === 100 && medianOf(3, () => job.peer(2));
    rows.push({
      pairs: ours.metrics.scans,
      seconds: ours.seconds.toFixed(2),
      'peak MB': (Number(/peak (\d+) kB/.exec(ours.stderr)![1]) / 1024).toFixed(0),
      ...(peer && { 'peer seconds': peer.seconds.toFixed(2), times: (peer.seconds / ours.seconds).toFixed(1) }),
    });
  }
  console.table(rows);
}

export const run = () =>
  inScratchFolder(async (folder) => {
    await onePair(folder);
    await wholeJob(folder);
  });
