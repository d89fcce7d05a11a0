import { strToU8, zipSync } from 'fflate';
import type { StoredResult } from '../../shared/project';
import { jsonText, sha256 } from './files';
import { APP_VERSION } from './version';

export const BUNDLE_FORMAT = 1;

export interface BundleContent {
  robotName: string;
  files: readonly { path: string; text: string }[];
  results: readonly { result: StoredResult; stale?: string }[];
}

function manifestOf({ robotName, files, results }: BundleContent): object {
  return {
    formatVersion: BUNDLE_FORMAT,
    robot: { name: robotName },
    appVersion: APP_VERSION,
    createdAt: new Date().toISOString(),
    simulated: results.some(({ result }) => result.simulated),
    results: results.map(({ result: { calibration, id, verdict, simulated, provenance }, stale }) => ({
      calibration,
      id,
      verdict,
      simulated,
      stale: stale !== undefined,
      restsOn: provenance.restsOn,
      captures: provenance.captures,
    })),
    files: files.map(({ path, text }) => ({ path, sha256: sha256(text) })),
  };
}

export function zipBundle(content: BundleContent): Uint8Array {
  const files = [{ path: 'manifest.json', text: jsonText(manifestOf(content)) }, ...content.files];
  return zipSync(Object.fromEntries(files.map(({ path, text }) => [path, strToU8(text)])));
}
