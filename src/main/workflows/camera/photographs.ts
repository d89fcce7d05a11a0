import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { SourceSpec } from '../../../shared/source';

export const isImageFile = (path: string): boolean => /\.(jpe?g|png)$/i.test(path);

export const inNaturalOrder = (paths: readonly string[]): string[] =>
  paths.toSorted(new Intl.Collator('en', { numeric: true }).compare);

/** A folder stands for the images in it, if it has any. Dot files are what macOS leaves on a USB stick. */
export async function withFolderImages(paths: readonly string[]): Promise<string[]> {
  const lists = paths.map(async (path) => {
    const names = (await readdir(path).catch(() => [])).filter((name) => isImageFile(name) && !name.startsWith('.'));
    return names.length ? inNaturalOrder(names).map((name) => join(path, name)) : [path];
  });
  return (await Promise.all(lists)).flat();
}

/** Files that are all named, or all in folders named, left or right are a stereo pair's. */
export function photographsSpec(given: readonly string[]): SourceSpec {
  const paths = given.map((path) => resolve(path));
  for (const nameOf of [(path: string) => basename(path), (path: string) => basename(dirname(path))]) {
    const [left, right] = [/left/i, /(?<!b|up)right/i].map((side) => paths.filter((path) => side.test(nameOf(path))));
    const isSplit = new Set([...left, ...right]).size === paths.length && left.length + right.length === paths.length;
    if (isSplit && Math.min(left.length, right.length) >= paths.length / 3)
      return { kind: 'images', paths: inNaturalOrder(left), right: inNaturalOrder(right) };
  }
  return { kind: 'images', paths };
}
