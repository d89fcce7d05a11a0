import { readdir } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { InputError, messageOf } from '../../shared/errors';
import {
  PROJECT_FORMAT,
  projectFileSchema,
  storedResultSchema,
  type ProjectFile,
  type StoredResult,
} from '../../shared/project';
import type { SourceSpec } from '../../shared/source';
import { exists, readJson, validate } from './files';

/** Where things are in a project folder. */
export const LAYOUT = {
  project: 'project.json',
  robot: 'robot',
  urdf: 'robot/robot.urdf',
  /** Work in progress. Whatever a crash leaves here is removed on the next opening. */
  scratch: '.scratch',
  lock: '.lock',
  capture: (id: string) => `captures/${id}.mcap`,
  result: (id: string) => `results/${id}.json`,
  review: (id: string) => `reviews/${id}.json`,
  imported: (name: string) => `imported/${name}`,
};

export async function readProjectFile(folder: string): Promise<ProjectFile> {
  const path = join(folder, LAYOUT.project);
  if (!(await exists(path))) {
    const cause = (await exists(folder)) ? `it has no ${LAYOUT.project}` : 'there is no such folder';
    throw new InputError(`${folder} is not a Boresight project: ${cause}.`);
  }
  const content = await readJson(path);
  const version = (content as { formatVersion?: unknown } | null)?.formatVersion;
  if (typeof version === 'number' && version > PROJECT_FORMAT) {
    throw new InputError(
      `${folder} was saved by a newer Boresight (project format ${version}; this one reads ${PROJECT_FORMAT}). Update Boresight to open it.`,
    );
  }
  return validate(projectFileSchema, content, path);
}

/** Oldest first. A damaged result is named and does not keep the others from opening. */
export async function readResults(folder: string): Promise<{ results: StoredResult[]; warnings: string[] }> {
  const names = await readdir(join(folder, 'results')).catch(() => []);
  const results: StoredResult[] = [];
  const warnings: string[] = [];
  // Dot files are what macOS leaves beside each file on a USB stick.
  for (const name of names.filter((each) => /^[^.].*\.json$/.test(each)).sort(byNumber)) {
    const path = join(folder, 'results', name);
    try {
      const result = validate(storedResultSchema, await readJson(path), path);
      if (name === `${result.id}.json`) results.push(result);
      else warnings.push(`${path} is ignored: it is a copy of result ${result.id}.`);
    } catch (error) {
      warnings.push(messageOf(error));
    }
  }
  return { results, warnings };
}

const byNumber = (a: string, b: string): number => parseInt(a) - parseInt(b);

function mapPaths(spec: SourceSpec, change: (path: string) => string): SourceSpec {
  if ('path' in spec) return { ...spec, path: change(spec.path) };
  if (spec.kind === 'images') return { ...spec, paths: spec.paths.map(change), right: spec.right?.map(change) };
  return 'paths' in spec ? { ...spec, paths: spec.paths.map(change) } : spec;
}

export const relativeSource = (folder: string, spec: SourceSpec): SourceSpec =>
  mapPaths(spec, (path) => relative(folder, path).replaceAll(sep, '/'));

export const absoluteSource = (folder: string, spec: SourceSpec): SourceSpec =>
  mapPaths(spec, (path) => resolve(folder, path));
