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

interface FolderMetadata {
  listed: string[];
  metadata: Record<string, string>;
}

const PART = /^(?!\._).*\.(mcap|db3|bag|bag\.active)(\.zstd?)?$/i;
const byNumber = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });
const withoutZstd = (name: string): string => name.replace(/\.zstd?$/i, '');
/** What the parts of one split recording have in common. ROS 1 puts each part's start time before its number. */
const seriesOf = (name: string): string =>
  withoutZstd(name).replace(/(?:(_?\d{4}(?:-\d\d){5}(?=_\d+\.bag))?_\d+)?(\.\w+)(\.active)?$/, '$2');

function member(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}

async function readMetadata(path: string): Promise<FolderMetadata> {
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

/** `reason` says why the folder's metadata.yaml did not settle it. */
function guessParts(folder: string, parts: string[], reason: string): string[] {
  if (parts.length === 0) throw new InputError(`${folder}: holds no MCAP, db3 or ROS 1 bag file`);
  const stranger = parts.find((name) => seriesOf(name) !== seriesOf(parts[0]));
  if (!stranger) return parts;
  throw new InputError(
    `${folder}: holds several recordings, such as ${parts[0]} and ${stranger}; name one. ${reason}`.trim(),
  );
}

function planListed(folder: string, parts: string[], { listed, metadata }: FolderMetadata): FolderPlan {
  const plain = (name: string): string => withoutZstd(name).toLowerCase();
  const find = (name: string): string | undefined => parts.find((part) => plain(part) === plain(name));
  const found = [...new Set(listed.flatMap((name) => find(name) ?? []))];
  const missing = listed.filter((name) => !find(name));
  const warnings = missing.length > 0 ? [`${folder} lacks ${missing.join(', ')}, which its metadata.yaml lists.`] : [];
  const names = found.length > 0 ? found : guessParts(folder, parts, warnings[0]);
  const unlisted = parts.filter((part) => !names.includes(part) && seriesOf(part) === seriesOf(names[0]));
  if (unlisted.length > 0) warnings.push(`${folder}: metadata.yaml does not list ${unlisted.join(', ')}; not read.`);
  return { paths: names.map((name) => join(folder, name)), warnings, metadata };
}

/** Which files make up a rosbag2 folder. Topics and counts come from the files, as metadata.yaml may be stale. */
export async function planFolder(folder: string): Promise<FolderPlan> {
  const names = (await readdir(folder)).sort(byNumber);
  const parts = partsAmong(names);
  const metadataName = names.find((name) => name.toLowerCase() === 'metadata.yaml');
  const stored = metadataName
    ? await readMetadata(join(folder, metadataName)).catch((error) => `${messageOf(error)}; it is ignored.`)
    : `${folder} has no metadata.yaml, so the recording may be incomplete.`;
  if (typeof stored !== 'string') return planListed(folder, parts, stored);
  const isRos1 = !metadataName && parts.every((name) => /\.bag(\.active)?$/i.test(name));
  const paths = guessParts(folder, parts, isRos1 ? '' : stored).map((name) => join(folder, name));
  return { paths, warnings: isRos1 ? [] : [stored], metadata: {} };
}
