import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { OutputFile } from '../../../shared/kinematic-review';
import { matrixLines } from '../../formats/kinematic/output';
import { touching } from '../../project/files';

/** All are written aside first, so a full disk leaves an earlier run's files as they were. Returns their paths. */
export function writeOutput(folder: string, files: readonly OutputFile[]): Promise<string[]> {
  return touching('write', folder, async () => {
    await mkdir(folder, { recursive: true });
    const aside = await mkdtemp(join(folder, '.writing-'));
    try {
      for (const [at, { path, content }] of files.entries()) {
        await mkdir(dirname(join(folder, path)), { recursive: true });
        await writeFile(join(aside, String(at)), typeof content === 'string' ? content : matrixLines(content));
      }
      for (const [at, { path }] of files.entries()) await rename(join(aside, String(at)), join(folder, path));
      return files.map(({ path }) => join(folder, path));
    } finally {
      await rm(aside, { recursive: true, force: true });
    }
  });
}
