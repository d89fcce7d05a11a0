import { resolve } from 'node:path';
import { writeMcap } from '../../../src/main/formats/mcap/writer';
import { POINT_STEP } from '../../../src/main/sources/simulator/lidar';
import { JT128, SCAN_PERIOD_S } from '../../../src/main/sources/simulator/lidar-models';
import { createScene } from '../../../src/main/sources/simulator/scenes';
import { simulatedSource } from '../../../src/main/sources/simulator/source';
import { createStretch } from '../../../src/main/sources/simulator/stretch';
import { compose, invert } from '../../../src/shared/pose';
import { truthOf } from '../../support/simulation';
import { timedJson } from './process';
import { askPeer } from './small-gicp';

const REPORT_MEMORY =
  "data:text/javascript,process.on('exit', () => console.error(`peak ${process.resourceUsage().maxRSS} kB`))";

/** Records a simulated Stretch in a room, and offers both tools' whole processes on that recording. */
export async function recordStretchJob(file: string, seed: number, pairs: number) {
  const robot = createStretch({ scene: createScene('room', seed), seed });
  const source = simulatedSource(robot, 'bench', pairs * SCAN_PERIOD_S);
  await writeMcap(file, source.topics, source.messages({ topics: source.topics.map(({ name }) => name) }));
  const [left, right] = robot.lidars;
  const request = {
    job: 'recipe',
    file,
    topics: [left.topic, right.topic],
    guess: compose(invert(left.nominal), right.nominal),
    points: JT128.channels * JT128.columns,
    pointStep: POINT_STEP,
  };
  return {
    truth: truthOf(robot),
    peer: (threads: number) => askPeer({ ...request, threads }),
    ours: (threads: number, ...flags: string[]) =>
      timedJson(process.execPath, [
        '--import',
        REPORT_MEMORY,
        resolve('bin/boresight.js'),
        'align',
        file,
        '--json',
        '--threads',
        `${threads}`,
        '--set',
        `maxScans=${pairs}`,
        ...flags,
      ]),
  };
}
