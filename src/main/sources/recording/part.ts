import { existsSync } from 'node:fs';
import { isZstd } from '../../formats/bags/compression';
import { cutOffWarning, type Container } from '../../formats/bags/container';
import { SQLITE_MAGIC } from '../../formats/db3/pages';
import { readDb3 } from '../../formats/db3/reader';
import { fileError, InputFile, startsWith } from '../../formats/files';
import { readMcap } from '../../formats/mcap/reader';
import { MCAP_MAGIC } from '../../formats/mcap/records';
import { readRos1Bag } from '../../formats/ros1-bag/reader';
import { ROS1_MAGIC } from '../../formats/ros1-bag/records';
import { unpack } from './unpack';

/** One file of a recording. */
export interface Part extends Container {
  close(): Promise<void>;
}

export const HEAD_BYTES = 64;

export const looksLikeRecording = (head: Buffer): boolean =>
  isZstd(head) || [MCAP_MAGIC, SQLITE_MAGIC, '#ROSBAG V'].some((magic) => startsWith(head, magic));

async function readContainer(file: InputFile, logFile?: InputFile): Promise<Container> {
  const head = await file.read(0, HEAD_BYTES);
  if (startsWith(head, MCAP_MAGIC)) return readMcap(file);
  if (startsWith(head, SQLITE_MAGIC)) return readDb3(file, logFile);
  if (startsWith(head, ROS1_MAGIC)) return readRos1Bag(file);
  if (startsWith(head, '#ROS')) throw new Error('is a ROS 1 bag of another version than 2.0');
  if (startsWith(head, 'version https://git-lfs'))
    throw new Error('is a Git LFS pointer; fetch the file with "git lfs pull"');
  throw new Error(file.size === 0 ? 'is empty' : 'is not an MCAP, db3 or ROS 1 bag file');
}

/** The format is told by the file's content, not its name. */
export async function openPart(path: string): Promise<Part> {
  const files = [await InputFile.open(path)];
  const close = async (): Promise<void> => void (await Promise.all(files.map((file) => file.close())));
  try {
    const unpacked = isZstd(await files[0].read(0, 4)) ? await unpack(files[0]) : undefined;
    if (unpacked) files.push(unpacked.file);
    const logFile = existsSync(`${path}-wal`) ? await InputFile.open(`${path}-wal`) : undefined;
    if (logFile) files.push(logFile);
    const container = await readContainer(unpacked?.file ?? files[0], logFile);
    if (unpacked?.isWhole === false) container.warnings = [cutOffWarning(path, container.channels)];
    if (container.warnings.length > 0 && container.channels.length === 0) {
      throw new Error('is cut off or damaged before its first message');
    }
    return { ...container, close };
  } catch (error) {
    await close();
    throw fileError(path, error);
  }
}
