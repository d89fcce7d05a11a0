import { rename, rm, writeFile } from 'node:fs/promises';
import { touching } from '../../project/files';

/**
 * A place that cannot be written to must show before live work, not after it.
 * The function that is returned has the file written aside, and then moves it into place.
 */
export async function reserve(path: string): Promise<(write: (aside: string) => Promise<unknown>) => Promise<void>> {
  const aside = `${path}.partial`;
  await touching('write', path, () => writeFile(aside, ''));
  await rm(aside);
  return async (write) => {
    await write(aside);
    await touching('write', path, () => rename(aside, path));
  };
}
