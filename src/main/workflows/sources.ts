import { extname, resolve } from 'node:path';
import { InputError } from '../../shared/errors';
import type { SourceSpec, Take } from '../../shared/source';
import type { Source } from '../sources/source';
import { inNaturalOrder, isImageFile, photographsSpec } from './camera/photographs';
import type { Reading } from './workflow';

export const isCloudFile = (path: string): boolean => ['.pcd', '.ply', '.bin'].includes(extname(path).toLowerCase());

/** For files that the user chose or dropped: one recording, or any number of clouds or photographs. */
export function specFor(paths: readonly string[]): SourceSpec {
  if (paths.length > 0 && paths.every(isCloudFile))
    return { kind: 'clouds', paths: paths.map((path) => resolve(path)) };
  if (paths.length > 0 && paths.every(isImageFile)) return photographsSpec(inNaturalOrder(paths));
  if (paths.length === 1) return { kind: 'recording', path: resolve(paths[0]) };
  throw new InputError(`Choose one recording, or only PCD, PLY and KITTI files, not ${paths.join(', ') || 'nothing'}.`);
}

export async function openSource(spec: SourceSpec): Promise<Source> {
  switch (spec.kind) {
    case 'recording':
      return (await import('../sources/recording/open')).openRecording(spec.path);
    case 'clouds':
      return (await import('../sources/cloud-files')).openCloudFiles(spec.paths);
    case 'pairs':
      return (await import('../sources/pair-log')).openPairFile(spec.path);
    case 'images':
      return (await import('../sources/image-files')).openImageFiles(spec.paths, spec.right);
    case 'poses':
      return (await import('../sources/pose-files')).openPoseFiles(spec.paths);
    case 'samples':
      return (await import('../sources/sample-log')).openSampleTable(spec.path);
    case 'demo':
      return (await import('../sources/simulator/demo')).createDemo(spec).source;
  }
}

/** Closes the sources however `use` ends. */
export async function withReadings<T>(takes: readonly Take[], use: (readings: Reading[]) => Promise<T>): Promise<T> {
  const readings: Reading[] = [];
  try {
    for (const take of takes) readings.push({ ...take, source: await openSource(take.source) });
    return await use(readings);
  } finally {
    await Promise.all(readings.map(({ source }) => source.close()));
  }
}
