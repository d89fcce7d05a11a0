import { z } from 'zod';
import type { Review } from '../../shared/review';

const pose = z.array(z.number()).length(16);
const floats = z.instanceof(Float32Array);
/** JSON holds NaN as null. */
const numbers = z.array(z.number().nullable());
const layers = z.array(z.object({ label: z.string(), xy: floats }));
const axes = z.tuple([z.string(), z.string()]).optional();
const picture = z.object({ title: z.string(), axes, before: layers, after: layers });
/** As much as drawing it depends on. */
const reviewShape = z.object({
  pictures: z.array(picture).optional(),
  frame: z.string(),
  clouds: z.array(
    z.object({
      name: z.string(),
      xyz: floats,
      before: pose,
      after: pose,
      residualM: floats.optional(),
      inlier: z.instanceof(Uint8Array).optional(),
    }),
  ),
  freeAxes: z.array(z.object({})),
  plots: z.array(z.object({ x: numbers, series: z.array(z.object({ y: numbers })) })),
});

/** JSON, with each typed array as `{ "float32" or "uint8": base64 of its little-endian bytes }`. */
export function encodeReview(review: Review): string {
  return JSON.stringify(review, (_key, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
    return value instanceof Float32Array ? { float32: base64 } : { uint8: base64 };
  });
}

function revive(text: string): unknown {
  // Copied, because a small Buffer shares its memory with others and need not be aligned.
  const bytesOf = (base64: string): Uint8Array => new Uint8Array(Buffer.from(base64, 'base64'));
  return JSON.parse(text, (_key, value: { float32?: string; uint8?: string } | null) => {
    if (value?.float32 !== undefined) return new Float32Array(bytesOf(value.float32).buffer);
    return value?.uint8 === undefined ? value : bytesOf(value.uint8);
  });
}

/** A result's numbers stand without its review, so one that cannot be drawn is only absent. */
export function decodeReview(text: string): Review | undefined {
  try {
    const review = revive(text);
    return reviewShape.safeParse(review).success ? (review as Review) : undefined;
  } catch {
    return undefined;
  }
}
