import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, messageOf } from '../../../shared/errors';
import { readTextFile } from '../../formats/text';
import { parseYaml } from '../../formats/yaml';

export interface FolderPlan {
  paths: string[];
  warnings: string[];
  metadata: Record<string, string>;
}

const PART = /^(?!\._).*\.(mcap|db3|bag|bag\.active)(\.zstd?)?$/i;
const byNumber = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });
const withoutZstd = (name: string): string => name.replace(/\.zstd?$/i, '');
/** What the parts of one split recording have in common. */
const seriesOf = (name: string): string => withoutZstd(name).replace(/(_\d+)?(\.\w+)(\.active)?$/, '$2');

function member(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}

async function readMetadata(path: string): Promise<{ listed: string[]; metadata: Record<string, string> }> {
  const information = member(parseYaml(await readTextFile(path), path), 'rosbag2_bagfile_information');
  const paths = member(information, 'relative_file_paths');
  if (!Array.isArray(paths) || paths.length === 0) throw new InputError(`${path}: lists no files`);
  const custom = Object.entries(member(information, 'custom_data') ?? {});
  return {
    // Early versions put the folder's name first. Dropping it also keeps every part inside the folder.
    listed: [...new Set(paths.map((part) => String(part).replace(/^.*[/\\]/, '')))],
    metadata: Object.fromEntries(custom.map(([key, value]) => [key, String(value)])),
  };
}

/** A recorder that died while compressing leaves a part in both forms, and only the plain one is whole. */
function partsAmong(names: string[]): string[] {
  return names.filter((name) => PART.test(name) && (name === withoutZstd(name) || !names.includes(withoutZstd(name))));
}

function unlistedParts(folder: string, names: string[]): string[] {
  const parts = partsAmong(names);
  if (parts.length === 0) throw new InputError(`${folder}: holds no MCAP, db3 or ROS 1 bag file`);
  const stranger = parts.find((name) => seriesOf(name) !== seriesOf(parts[0]));
  if (stranger)
    throw new InputError(`${folder}: holds several recordings, such as ${parts[0]} and ${stranger}; name one`);
  return parts;
}

/** Which files make up a rosbag2 folder. Topics and counts come from the files, as metadata.yaml may be stale. */
export async function planFolder(folder: string): Promise<FolderPlan> {
  const names = (await readdir(folder)).sort(byNumber);
  const warnings: string[] = [];
  const metadataName = names.find((name) => name.toLowerCase() === 'metadata.yaml');
  if (!metadataName) warnings.push(`${folder} has no metadata.yaml, so the recording may have been cut off.`);
  const stored = metadataName
    ? await readMetadata(join(folder, metadataName)).catch((error: unknown) => {
        warnings.push(`${messageOf(error)}. The folder's files are read without it.`);
      })
    : undefined;
  const find = (listed: string): string | undefined =>
    names.find((name) => name === listed) ??
    partsAmong(names).find((name) => withoutZstd(name).toLowerCase() === withoutZstd(listed).toLowerCase());
  const listed = stored?.listed ?? [];
  const found = listed.flatMap((name) => find(name) ?? []);
  const missing = listed.filter((name) => !find(name));
  if (missing.length > 0) warnings.push(`${folder} lacks ${missing.join(', ')}, which its metadata.yaml lists.`);
  const parts = found.length > 0 ? [...new Set(found)] : unlistedParts(folder, names);
  return { paths: parts.map((name) => join(folder, name)), warnings, metadata: stored?.metadata ?? {} };
}
