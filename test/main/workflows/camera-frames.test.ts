import { describe, expect, it } from 'vitest';
import { standardTopic } from '../../../src/main/formats/ros/codec';
import { readImage } from '../../../src/main/formats/ros/image';
import { imageMessage } from '../../../src/main/sources/simulator/camera';
import { streamSource } from '../../../src/main/sources/simulator/streams';
import { imageTopics, momentsOf } from '../../../src/main/workflows/camera/frames';
import { photographsSpec } from '../../../src/main/workflows/camera/photographs';

const PERIOD_NS = 33_000_000n;

/** Each image's grey is its number. It arrives `lateNs` after its stamp, and its clock is `skewNs` ahead. */
const video = (name: string, lateNs = 0n, skewNs = 0n) => ({
  topic: standardTopic(name, 'sensor_msgs/msg/Image', 200),
  atNs: (index: number) => BigInt(index) * PERIOD_NS + lateNs,
  message: (index: number, atNs: bigint) =>
    imageMessage({ width: 2, height: 2, data: new Uint8Array(4).fill(index) }, atNs - lateNs + skewNs, 'eye'),
});

async function numbersOf(streams: ReturnType<typeof video>[], maxSkewS: number) {
  const source = streamSource(streams, 'video');
  const topics = imageTopics(source, {});
  const numbers = [];
  for await (const moment of momentsOf({ source }, topics, 10, maxSkewS))
    numbers.push(moment.map((message, side) => message && readImage(message.data, topics[side]).image.data[0]));
  return numbers;
}

describe('images from a recording', () => {
  it('are spread over all of it, and paired by stamp however late they arrive', async () => {
    const numbers = await numbersOf(
      [video('/left/image_rect'), video('/right/image_raw', 110_000_000n, 2_000_000n), video('/left/image_raw')],
      0.02,
    );
    expect(numbers).toHaveLength(10);
    expect(numbers.at(-1)![0]).toBeGreaterThan(175);
    for (const [left, right] of numbers) expect(right).toBe(left);
  });

  it('are not paired across more than the largest delay', async () => {
    const numbers = await numbersOf([video('/left/image_raw'), video('/right/image_raw', 0n, 15_000_000n)], 0.005);
    expect(numbers.map(([, right]) => right)).toEqual(Array(10).fill(undefined));
  });
});

it("takes photographs as a pair's only if all are named left or right", () => {
  expect(photographsSpec(['/a/Right10.png', '/a/left2.png', '/a/Right2.png', '/a/left10.png'])).toMatchObject({
    paths: ['/a/left2.png', '/a/left10.png'],
    right: ['/a/Right2.png', '/a/Right10.png'],
  });
  expect(photographsSpec(['/left/1.png', '/right/1.png'])).toHaveProperty('right');
  expect(photographsSpec(['/a/left.png', '/a/right.png', '/a/centre.png'])).not.toHaveProperty('right');
});
