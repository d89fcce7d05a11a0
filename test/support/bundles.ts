import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';

export const filesIn = (zip: string) =>
  Object.fromEntries(Object.entries(unzipSync(readFileSync(zip))).map(([path, bytes]) => [path, strFromU8(bytes)]));

/** An undefined file is left out. */
export function writeZip(zip: string, files: Record<string, string | Uint8Array | undefined>) {
  const entries = Object.entries(files).flatMap(([path, content]) =>
    content === undefined ? [] : [[path, typeof content === 'string' ? strToU8(content) : content]],
  );
  writeFileSync(zip, zipSync(Object.fromEntries(entries)));
  return zip;
}

/** The files with a manifest that has their present hashes. */
export function rehashed(files: Record<string, string>) {
  const manifest = JSON.parse(files['manifest.json']);
  for (const file of manifest.files) file.sha256 = createHash('sha256').update(files[file.path]).digest('hex');
  return { ...files, 'manifest.json': JSON.stringify(manifest) };
}
