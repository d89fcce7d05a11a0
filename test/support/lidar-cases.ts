import { readdirSync, readFileSync } from 'node:fs';
import { readCloudFile } from '../../src/main/formats/clouds/read';
import { recordsOf } from '../../src/shared/cloud';
import { fromRows, orthonormalize, type Pose } from '../../src/shared/pose';
import { dataPath } from './data';

const notesOf = (set: string) => readFileSync(dataPath('lidar', set, 'SOURCE.md'), 'utf8');

/** The public pairs that have a reference, with the tolerance that their SOURCE.md states. */
export function lidarCases() {
  return readdirSync(dataPath('lidar')).flatMap((set) =>
    readdirSync(dataPath('lidar', set))
      .filter((file) => file.endsWith('case.json'))
      .flatMap((file) => {
        const { target, source, initial, reference } = JSON.parse(readFileSync(dataPath('lidar', set, file), 'utf8'));
        if (!reference) return [];
        const [, cm, degrees] = /accept about ([\d.]+) cm and ([\d.]+) degree/i.exec(notesOf(set))!;
        return [
          {
            name: `${set}/${source}`,
            files: [target, source].map((name) => dataPath('lidar', set, name)),
            initial: orthonormalize(fromRows(initial)),
            reference: fromRows(reference),
            tolerance: { mm: 10 * Number(cm), degrees: Number(degrees) },
          },
        ];
      }),
  );
}

/** The public scans whose SOURCE.md describes their floor. */
export function floorCases() {
  return readdirSync(dataPath('lidar')).flatMap((set) => {
    const match = /below the sensor in `(.+?)`.*?normal \((.+?)\), sensor ([\d.]+) m/.exec(notesOf(set));
    if (!match) return [];
    const [x, y, z] = match[2].split(',').map(Number);
    return [
      { name: set, file: dataPath('lidar', set, match[1]), normal: [x, y, z] as const, heightM: Number(match[3]) },
    ];
  });
}

export async function cloudData(files: readonly string[], guesses: readonly (Pose | undefined)[] = []) {
  const scans = (await Promise.all(files.map((file) => readCloudFile(file)))).map(recordsOf);
  return {
    lidars: files.map((file, index) => ({ frame: file.split(/[\\/]/).at(-1)!, T_target_lidar: guesses[index - 1] })),
    captures: [{ sets: [scans], expectedCount: 1 }],
  };
}
