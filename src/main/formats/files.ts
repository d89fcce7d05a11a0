import { open, stat, type FileHandle } from 'node:fs/promises';
import { InputError, messageOf } from '../../shared/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the drive is read-only',
  EFBIG: 'the file is too large for this drive (FAT32 holds 4 GB)',
  EIO: 'the drive does not answer. It may have been removed',
  ENODEV: 'the drive was removed',
  ESTALE: 'the network drive is no longer connected',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links form a loop',
  EISDIR: 'is a folder, not a file',
  EEXIST: 'a file is in the way',
};

/** A parser that reads past its data fails in the runtime's words, which tell a user nothing. */
export const causeOf = (error: unknown): string =>
  error instanceof RangeError || error instanceof TypeError ? 'it is damaged or cut short' : messageOf(error);

/** Whatever went wrong with a file, as one message that names it. */
export function fileError(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return new InputError(`${name}: ${CAUSES[code] ?? messageOf(error)}`, { cause: error });
}

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const startsWith = (bytes: Buffer, magic: string): boolean =>
  bytes.toString('latin1', 0, magic.length) === magic;

/** Gives a buffer of exactly this size, whose contents are arbitrary. */
export type Allocate = (sizeBytes: number) => Buffer;

/** A file that is only ever read. */
export class InputFile {
  constructor(
    readonly handle: FileHandle,
    readonly size: number,
    /** What messages call the file. */
    readonly name: string,
  ) {}

  static async open(path: string): Promise<InputFile> {
    try {
      const stats = await stat(path);
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'is a folder, not a file' : 'is not a regular file');
      return new InputFile(await open(path, 'r'), stats.size, path);
    } catch (error) {
      throw fileError(path, error);
    }
  }

  /** Shorter than asked where the file ends. */
  async read(position: number, length: number, allocate: Allocate = Buffer.allocUnsafe): Promise<Buffer> {
    const bytes = allocate(Math.max(0, Math.min(length, this.size - position)));
    let filled = 0;
    while (filled < bytes.length) {
      const { bytesRead } = await this.handle.read(bytes, filled, bytes.length - filled, position + filled);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    return bytes.subarray(0, filled);
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}

export async function withFile<T>(path: string, use: (file: InputFile) => Promise<T>): Promise<T> {
  const file = await InputFile.open(path);
  try {
    return await use(file);
  } catch (error) {
    throw fileError(path, error);
  } finally {
    await file.close();
  }
}

export function readWholeFile(path: string, limitMb: number): Promise<Buffer> {
  return withFile(path, (file) => {
    if (file.size > limitMb * 1e6) throw new Error(`is larger than the limit of ${limitMb} MB for this kind of file`);
    return file.read(0, file.size);
  });
}
