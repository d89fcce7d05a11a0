import type { Review } from '../../shared/review';

/** JSON, with each typed array as `{ "float32" or "uint8": base64 of its little-endian bytes }`. */
export function encodeReview(review: Review): string {
  return JSON.stringify(review, (_key, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
    return value instanceof Float32Array ? { float32: base64 } : { uint8: base64 };
  });
}

export function decodeReview(text: string): Review {
  // Copied, because a small Buffer shares its memory with others and need not be aligned.
  const bytesOf = (base64: string): Uint8Array => new Uint8Array(Buffer.from(base64, 'base64'));
  return JSON.parse(text, (_key, value: { float32?: string; uint8?: string } | null) => {
    if (value?.float32 !== undefined) return new Float32Array(bytesOf(value.float32).buffer);
    return value?.uint8 === undefined ? value : bytesOf(value.uint8);
  }) as Review;
}
