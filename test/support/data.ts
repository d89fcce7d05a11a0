import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const root = resolve(process.env.BORESIGHT_DATA ?? resolve(import.meta.dirname, '../../../shared/data'));

export const dataPath = (...parts: string[]) => resolve(root, ...parts);

/** For `describe.skipIf(lacksData('…'))`. Says why a suite is skipped; in CI a suite that cannot run fails. */
export function lacksData(suite: string) {
  if (existsSync(root)) return false;
  const reason = `${suite} needs the public data sets in ${root} (set BORESIGHT_DATA if they are elsewhere)`;
  if (process.env.CI) throw new Error(reason);
  console.warn(`Skipped: ${reason}.`);
  return true;
}
