import { writeFileSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../shared/errors';
import { createZstdStream } from '../../formats/bags/compression';
import { fileError, InputFile } from '../../formats/files';

/** Small, because decoding blocks the thread and a piece may grow a hundredfold. */
const PIECE_BYTES = 1 << 17;
/** Sensor data shrinks a few times. This keeps a small file from filling the disk. */
const MAX_RATIO = 1000;
const FREE_BYTES = 64e6;

/** The file loses its name at once, so the system reclaims it on closing, even if the process is killed. */
async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `boresight-${randomUUID()}`);
  const handle = await open(path, 'wx+', 0o600);
  await rm(path);
  return handle;
}

/** Whether the stream was whole. */
async function pump(packed: InputFile, to: FileHandle): Promise<boolean> {
  let roomBytes = FREE_BYTES + MAX_RATIO * packed.size;
  const stream = createZstdStream((bytes) => {
    if ((roomBytes -= bytes.length) >= 0) return writeFileSync(to.fd, bytes);
    throw new InputError(`${packed.name}: unpacks to more than the limit of ${MAX_RATIO} times its size`);
  });
  try {
    for (let at = 0; at < packed.size; at += PIECE_BYTES) stream.push(await packed.read(at, PIECE_BYTES));
    stream.push(new Uint8Array(0), true);
    return true;
  } catch (error) {
    if (error instanceof InputError || (error instanceof Error && 'syscall' in error)) throw error;
    return false;
  }
}

/** Streams a file that rosbag2 compressed as a whole into a temporary one, which lasts until it is closed. */
export async function unpack(packed: InputFile): Promise<{ file: InputFile; isWhole: boolean }> {
  let handle: FileHandle | undefined;
  try {
    handle = await openNameless();
    const isWhole = await pump(packed, handle);
    return { file: new InputFile(handle, (await handle.stat()).size, packed.name), isWhole };
  } catch (error) {
    await handle?.close();
    throw fileError(`${packed.name}: cannot be unpacked into ${tmpdir()}`, error);
  }
}
