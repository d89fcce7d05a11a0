import { opendir, stat } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { fileError, readWholeFile } from '../../formats/files';
import { quoted } from '../../formats/text';
import { exists } from '../files';
import { BUNDLE, BUNDLE_LIMITS, isInsidePath } from './manifest';

/** By path. null: the zip lists the file, but its bytes are damaged. Nothing is ever written to disk. */
export type Unpacked = Map<string, Buffer | null>;

/** What file managers leave in any folder that they have shown. */
const LITTER = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/i;

/** Refuses on the sizes that are claimed, before anything is unpacked. The reader then holds the data to them. */
class Allowance {
  #files = 0;
  #bytes = 0;

  take(path: string, sizeBytes: number): void {
    const { files, fileMb, totalMb } = BUNDLE_LIMITS;
    if (++this.#files > files) throw new Error(`holds more than the limit of ${files} files`);
    if (sizeBytes > fileMb * 1e6)
      throw new Error(`${quoted(path)} is larger than the limit of ${fileMb} MB for a file`);
    if ((this.#bytes += sizeBytes) > totalMb * 1e6) throw new Error(`unpacks to more than the limit of ${totalMb} MB`);
  }
}

async function entriesOf(zip: yauzl.ZipFile): Promise<Map<string, yauzl.Entry>> {
  const [entries, allowance] = [new Map<string, yauzl.Entry>(), new Allowance()];
  for await (const entry of zip.eachEntry()) {
    const { generalPurposeBitFlag, fileNameRaw, extraFields } = entry;
    const path = yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false).replace(/^\.\//, '');
    allowance.take(path, entry.uncompressedSize);
    if (path === '' || LITTER.test(path)) continue;
    if (!isInsidePath(path.replace(/\/$/, ''))) throw new Error(`the path ${quoted(path)} leaves the bundle`);
    if (entry.externalFileAttributes >>> 28 === 0o12) throw new Error(`${quoted(path)} is a link, not a file`);
    if (entry.isEncrypted()) throw new Error('is protected by a password');
    if (entries.has(path)) throw new Error(`holds ${quoted(path)} twice`);
    if (!path.endsWith('/')) entries.set(path, entry);
  }
  return entries;
}

async function unzip(path: string): Promise<Unpacked> {
  const bytes = await readWholeFile(path, BUNDLE_LIMITS.totalMb);
  const zip = await yauzl.fromBufferPromise(bytes, { decodeStrings: false }).catch(() => {
    throw new Error(bytes.toString('latin1', 0, 2) === 'PK' ? 'is cut short or damaged' : 'is not a zip file');
  });
  const files: Unpacked = new Map();
  for (const [name, entry] of await entriesOf(zip)) {
    const content = await zip
      .openReadStreamPromise(entry)
      .then(buffer)
      .catch(() => null);
    files.set(name, content && crc32(content) === entry.crc32 ? content : null);
  }
  return files;
}

async function readFolder(folder: string): Promise<Unpacked> {
  if (!(await exists(join(folder, BUNDLE.manifest)))) throw new Error(`is not a bundle: it has no ${BUNDLE.manifest}`);
  const [files, allowance] = [new Map() as Unpacked, new Allowance()];
  for await (const entry of await opendir(folder, { recursive: true })) {
    const path = join(entry.parentPath, entry.name);
    const name = relative(folder, path).replaceAll(sep, '/');
    allowance.take(name, entry.isFile() ? (await stat(path)).size : 0);
    if (entry.isDirectory() || LITTER.test(name)) continue;
    if (!entry.isFile()) throw new Error(`${quoted(name)} is a link, not a file`);
    files.set(name, await readWholeFile(path, BUNDLE_LIMITS.fileMb));
  }
  return files;
}

/** A bundle that was unpacked and zipped again has gained a folder on top. */
function withoutTopFolder(files: Unpacked): Unpacked {
  const paths = [...files.keys()];
  const top = `${paths[0]?.split('/')[0]}/`;
  if (!paths.every((path) => path.startsWith(top))) return files;
  return new Map([...files].map(([path, bytes]) => [path.slice(top.length), bytes]));
}

/** A zip, or the folder that it was unpacked into. */
export async function unpack(path: string): Promise<Unpacked> {
  try {
    return (await stat(path)).isDirectory() ? await readFolder(path) : withoutTopFolder(await unzip(path));
  } catch (error) {
    throw fileError(path, error);
  }
}
