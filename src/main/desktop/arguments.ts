import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The files and folders that the app was started with. A file manager passes them as URLs. */
export function pathsToOpen(): string[] {
  const words = process.argv.slice(1).filter((word) => !word.startsWith('-'));
  // Unpackaged, the first is the app's own folder.
  return words
    .slice(process.defaultApp ? 1 : 0)
    .map((word) => (word.startsWith('file:///') ? fileURLToPath(word) : resolve(word)));
}
