/** A reference of three bytes copies at most 264. */
export const LZF_MAX_RATIO = 88;

/** Decodes the LZF compression of PCD's `binary_compressed`. */
export function decompressLzf(input: Uint8Array, sizeBytes: number): Uint8Array {
  const output = new Uint8Array(sizeBytes);
  let [from, to] = [0, 0];
  while (from < input.length && to < sizeBytes) {
    const control = input[from++];
    if (control < 32) {
      for (const end = from + control + 1; from < end;) output[to++] = input[from++];
      continue;
    }
    const length = (control >> 5) + (control >> 5 === 7 ? input[from++] : 0) + 2;
    const distance = ((control & 31) << 8) + input[from++] + 1;
    if (distance > to) break;
    for (const end = to + length; to < end; to++) output[to] = output[to - distance];
  }
  if (to !== sizeBytes || from > input.length) throw new Error('its compressed data is damaged');
  return output;
}
