import { InputError, messageOf } from '../../../shared/errors';
import type { GreyImage } from '../../../shared/image';
import type { CameraInfo } from '../../../shared/kinematic-samples';
import { decodeImage } from '../images/decode';
import { greyOfRaw, withoutMosaic } from '../images/raw';
import type { Topic } from '../recording';
import { isCompressedImage } from './image-topics';
import { Wire, type Header } from './wire';

export * from './image-topics';

function reading<T>(data: Uint8Array, topic: Topic, read: (wire: Wire) => T): T {
  try {
    return read(new Wire(data, topic.encoding));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${topic.name}: ${messageOf(error)}`);
  }
}

export const readImageHeader = (data: Uint8Array, topic: Topic): Header =>
  reading(data, topic, (wire) => wire.header());

/** An Image or a CompressedImage. The pixels are a copy. `name` is for messages about the compressed data. */
export function readImage(
  data: Uint8Array,
  topic: Topic,
  name = `a message on ${topic.name}`,
): Header & { image: GreyImage } {
  return reading(data, topic, (wire) => {
    const header = wire.header();
    if (isCompressedImage(topic)) {
      const format = wire.string();
      const image = decodeImage(wire.bytes(wire.uint32()), name);
      return { ...header, image: format.startsWith('bayer') ? withoutMosaic(image) : image };
    }
    const [height, width, encoding] = [wire.uint32(), wire.uint32(), wire.string()];
    const [bigEndian, step] = [wire.uint8() !== 0, wire.uint32()];
    return {
      ...header,
      image: greyOfRaw({ width, height, encoding, bigEndian, step, data: wire.bytes(wire.uint32()) }),
    };
  });
}

export function readCameraInfo(data: Uint8Array, topic: Topic): CameraInfo {
  return reading(data, topic, (wire) => {
    const [{ frame }, height, width, distortionModel] = [wire.header(), wire.uint32(), wire.uint32(), wire.string()];
    const D = wire.sequence(() => wire.float64());
    const [K, R, P] = [9, 9, 12].map((length) => Array.from({ length }, () => wire.float64()));
    return { frame, width, height, distortionModel, D, K, R, P };
  });
}
