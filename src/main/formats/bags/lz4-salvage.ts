const FRAME_MAGIC = 0x184d2204;
const MIN_MATCH = 4;

/** Decodes one block, which may be cut short, and gives the new length of the output. */
function decodeBlock(block: Buffer, output: Buffer, start: number): number {
  let [from, to] = [0, start];
  const extended = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more && from < block.length; more = block[from++] === 255) length += block[from];
    return length;
  };
  while (from < block.length && to < output.length) {
    const token = block[from++];
    const literals = extended(token >> 4);
    to += block.copy(output, to, from, from + literals);
    from += literals;
    if (from + 2 >= block.length) break;
    const distance = block.readUInt16LE(from);
    from += 2;
    if (distance === 0 || distance > to) break;
    const end = Math.min(output.length, to + extended(token & 15) + MIN_MATCH);
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

/** What is left of an LZ4 frame that was cut off. The library decodes whole frames only. */
export function salvageLz4(frame: Buffer, maxBytes: number): Buffer {
  if (frame.length < 7 || frame.readUInt32LE(0) !== FRAME_MAGIC) return Buffer.alloc(0);
  const flags = frame[4];
  const output = Buffer.allocUnsafe(Math.min(maxBytes, frame.length * 255));
  // The content's size, a dictionary's number and a checksum after each block are optional.
  let at = 7 + (flags & 0x08 ? 8 : 0) + (flags & 0x01 ? 4 : 0);
  let length = 0;
  while (at + 4 < frame.length) {
    const word = frame.readUInt32LE(at);
    if (word === 0) break;
    const block = frame.subarray(at + 4, at + 4 + (word & 0x7fffffff));
    const isStored = word >>> 31 === 1;
    length = isStored ? length + block.copy(output, length) : decodeBlock(block, output, length);
    at += 4 + block.length + (flags & 0x10 ? 4 : 0);
  }
  return output.subarray(0, length);
}
