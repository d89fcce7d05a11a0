import { zipSync } from 'fflate';
import { InputError } from '../../../shared/errors';
import { quoted } from '../../formats/text';
import { jsonText, sha256 } from '../files';
import { APP_VERSION } from '../version';
import {
  BUNDLE,
  BUNDLE_FORMAT,
  BUNDLE_LIMITS,
  isInsidePath,
  manifestEntry,
  type BundledResult,
  type Manifest,
} from './manifest';

export interface BundleContent {
  robotName: string;
  createdAt: string;
  files: readonly { path: string; text: string }[];
  results: readonly BundledResult[];
}

/** Nothing is written that could not be read back, or unpacked on a system that ignores letter case. */
function checkFiles(files: readonly { path: string; bytes: Buffer }[]): void {
  const seen = new Set<string>();
  for (const { path, bytes } of files) {
    if (!isInsidePath(path)) throw new InputError(`${quoted(path)} cannot be the name of a file in a bundle.`);
    if (seen.has(path.toLowerCase())) throw new InputError(`Two files of the bundle would be named ${path}.`);
    if (bytes.length > BUNDLE_LIMITS.fileMb * 1e6)
      throw new InputError(`${path} is larger than a bundle's limit of ${BUNDLE_LIMITS.fileMb} MB for a file.`);
    seen.add(path.toLowerCase());
  }
  const totalBytes = files.reduce((total, { bytes }) => total + bytes.length, 0);
  if (files.length > BUNDLE_LIMITS.files || totalBytes > BUNDLE_LIMITS.totalMb * 1e6)
    throw new InputError(`A bundle holds at most ${BUNDLE_LIMITS.files} files and ${BUNDLE_LIMITS.totalMb} MB.`);
}

export function zipBundle({ robotName, createdAt, files, results }: BundleContent): Uint8Array {
  const manifest: Manifest = {
    formatVersion: BUNDLE_FORMAT,
    robot: { name: robotName },
    appVersion: APP_VERSION,
    createdAt,
    simulated: results.some(({ result }) => result.simulated),
    results: results.map(manifestEntry),
    files: files.map(({ path, text }) => ({ path, sha256: sha256(text) })),
  };
  const all = [{ path: BUNDLE.manifest, text: jsonText(manifest) }, ...files].map(({ path, text }) => ({
    path,
    bytes: Buffer.from(text),
  }));
  checkFiles(all);
  // Zip has no dates before 1980, which is where a laptop with a flat clock battery believes it is.
  const mtime = Math.max(Date.parse(createdAt), Date.UTC(1980, 0, 2));
  return zipSync(Object.fromEntries(all.map(({ path, bytes }) => [path, bytes])), { mtime });
}
