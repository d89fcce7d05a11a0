// Every public pair that has a reference, from its published guess and from none, as whole processes.
import { resolve } from 'node:path';
import { rpyOf, translationOf } from '../../src/shared/pose';
import { lidarCases } from '../support/lidar-cases';
import { errorOf } from '../support/simulation';
import { timedJson } from './peers/process';

export function run() {
  const rows = lidarCases().flatMap(({ name, files, initial, reference, tolerance }) =>
    [['--initial', [...translationOf(initial), ...rpyOf(initial)].join(' ')], []].map((flags) => {
      const { transforms, verdict, seconds } = timedJson(process.execPath, [
        resolve('bin/boresight.js'),
        'align',
        ...files,
        '--json',
        ...flags,
      ]);
      const { mm, degrees } = errorOf(transforms[0], reference);
      const within = mm < tolerance.mm && degrees < tolerance.degrees;
      return {
        name,
        guess: flags.length > 0,
        verdict,
        mm: mm.toFixed(1),
        '°': degrees.toFixed(3),
        within,
        seconds: seconds.toFixed(2),
      };
    }),
  );
  console.table(rows);
}
