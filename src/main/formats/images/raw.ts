// The pixel layouts of sensor_msgs/Image.
import type { GreyImage } from '../../../shared/image';
import { quoted } from '../text';
import { checkSize, greyImage, luma } from './grey';

export interface RawImage {
  width: number;
  height: number;
  encoding: string;
  bigEndian: boolean;
  /** Bytes from one row to the next. */
  step: number;
  data: Uint8Array;
}

interface Layout {
  channels: number;
  /** Of one channel. */
  bytes: number;
  /** The channel that holds the brightness, or those of red, green and blue. */
  take: number[];
}

const YUV_LUMA: Record<string, number> = { yuv422: 1, uyvy: 1, yuv422_yuy2: 0, yuyv: 0, yuy2: 0 };
/** These start with a whole plane of brightness. */
const PLANAR = ['nv12', 'nv21', 'nv24', 'i420', 'yuv420'];

function layoutOf(encoding: string): Layout | undefined {
  if (Object.hasOwn(YUV_LUMA, encoding)) return { channels: 2, bytes: 1, take: [YUV_LUMA[encoding]] };
  if (PLANAR.includes(encoding)) return { channels: 1, bytes: 1, take: [0] };
  const named = /^(mono|rgba?|bgra?|bayer_[rgb]{4})(8|16)$/.exec(encoding);
  const typed = /^(8u|16u|32f)c([134])$/.exec(encoding);
  const order = named?.[1] ?? (typed && ['mono', '', 'bgr', 'bgra'][Number(typed[2]) - 1]);
  if (!order) return undefined;
  const bytes = parseInt(named?.[2] ?? encoding) / 8;
  if (!/^(rgb|bgr)/.test(order)) return { channels: 1, bytes, take: [0] };
  return { channels: order.length, bytes, take: [...'rgb'].map((colour) => order.indexOf(colour)) };
}

/** Weights of 1, 2, 1 each way take red, green and blue in the same shares at every pixel, and shift nothing. */
export function withoutMosaic({ width, height, data }: GreyImage): GreyImage {
  const across = (x: number, row: number): number =>
    data[row + Math.abs(x - 1)] + 2 * data[row + x] + data[row + (x + 1 < width ? x + 1 : x - 1)];
  return greyImage(
    width,
    height,
    (x, y) =>
      (across(x, Math.abs(y - 1) * width) +
        2 * across(x, y * width) +
        across(x, (y + 1 < height ? y + 1 : y - 1) * width)) /
      16,
  );
}

export function greyOfRaw({ width, height, encoding, bigEndian, step: stated, data }: RawImage): GreyImage {
  const name = encoding.trim().toLowerCase();
  const layout = layoutOf(name);
  if (!layout) throw new Error(`the encoding ${quoted(encoding)} is not mono, RGB, BGR, Bayer or YUV`);
  checkSize(width, height);
  const { channels, bytes, take } = layout;
  const rowBytes = width * channels * bytes;
  // Some drivers leave the step at zero, or count it in pixels.
  const step = Math.max(stated, rowBytes);
  if (data.length < step * (height - 1) + rowBytes)
    throw new Error(`${data.length} bytes are too few for ${width} × ${height} pixels of ${name}`);
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const read = (at: number): number =>
    bytes === 1 ? data[at] : bytes === 2 ? view.getUint16(at, !bigEndian) : view.getFloat32(at, !bigEndian);
  const [first, green, blue] = take.map((channel) => channel * bytes);
  const levelAt = (x: number, y: number): number => {
    const at = y * step + x * channels * bytes;
    return take.length === 1 ? read(at + first) : luma(read(at + first), read(at + green), read(at + blue));
  };
  const image = greyImage(width, height, levelAt, bytes > 1);
  return name.startsWith('bayer') ? withoutMosaic(image) : image;
}
