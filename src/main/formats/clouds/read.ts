import type { Cloud } from '../../../shared/cloud';
import { fileError, readWholeFile, startsWith } from '../files';
import { decodeAnyText, wideEncodingOf } from '../text';
import { parsePcd } from './pcd';
import { parsePly } from './ply';
import { decodeCloud, type StoredCloud } from './table';

const CLOUD_LIMIT_MB = 2000;
const KITTI_FIELDS = ['x', 'y', 'z', 'intensity'];
const KITTI_POINT_BYTES = 16;
export const SNIFF_BYTES = 4096;

/** By the file's first bytes. KITTI files have no header, so only their name tells. */
export function cloudFormatOf(head: Buffer, fileName: string): 'pcd' | 'ply' | 'kitti' | undefined {
  const text = decodeAnyText(head.subarray(0, SNIFF_BYTES));
  if (/^\s*ply\s/i.test(text)) return 'ply';
  if (/^\s*# \.PCD/i.test(text) || /^[ \t]*(FIELDS|COLUMNS)[ \t]+[\w ]/im.test(text)) return 'pcd';
  return /\.bin$/i.test(fileName) ? 'kitti' : undefined;
}

function parseKitti(bytes: Buffer, fileName: string): StoredCloud {
  // nuScenes, whose files end in .pcd.bin, adds the ring as a fifth number.
  const hasRing = /\.pcd\.bin$/i.test(fileName) && bytes.length % (KITTI_POINT_BYTES + 4) === 0;
  const names = hasRing ? [...KITTI_FIELDS, 'ring'] : KITTI_FIELDS;
  const strideBytes = 4 * names.length;
  if (bytes.length % strideBytes !== 0) {
    throw new Error(`is not a KITTI cloud: its ${bytes.length} bytes are not a whole number of 16-byte points`);
  }
  const fields = names.map((name, i) => ({ name, type: 'float32' as const, offset: 4 * i }));
  return { names, table: { bytes, count: bytes.length / strideBytes, strideBytes, littleEndian: true, fields } };
}

export function parseCloud(bytes: Buffer, fileName: string): StoredCloud {
  try {
    if (bytes.length === 0) throw new Error('is empty');
    if (startsWith(bytes, 'version https://git-lfs'))
      throw new Error('is a Git LFS pointer; fetch the file with "git lfs pull"');
    const format = cloudFormatOf(bytes, fileName);
    if (!format) throw new Error('is not a PCD, PLY or KITTI .bin cloud');
    if (format === 'kitti') return parseKitti(bytes, fileName);
    const narrow = wideEncodingOf(bytes) ? Buffer.from(decodeAnyText(bytes)) : bytes;
    return format === 'pcd' ? parsePcd(narrow) : parsePly(narrow);
  } catch (error) {
    throw fileError(fileName, error);
  }
}

export async function readStoredCloud(path: string): Promise<StoredCloud> {
  return parseCloud(await readWholeFile(path, CLOUD_LIMIT_MB), path);
}

/** Reads a PCD, PLY or KITTI .bin file. */
export async function readCloudFile(path: string): Promise<Cloud> {
  return decodeCloud((await readStoredCloud(path)).table);
}
