import { asBuffer } from '../files';

export interface Header {
  stampNs: bigint;
  frame: string;
}

/**
 * Reads the values of one serialised message in order, from ROS 1 or CDR. The few types that every calibration needs
 * are read with this: no definition has to be parsed, and no array is copied.
 */
export class Wire {
  readonly littleEndian: boolean = true;
  readonly isCdr: boolean;
  readonly #bytes: Buffer;
  readonly #view: DataView;
  #at = 0;

  constructor(data: Uint8Array, encoding: string) {
    this.isCdr = encoding === 'cdr';
    if (this.isCdr) {
      if (data.length < 4 || data[0] !== 0 || data[1] > 1) throw new Error('a message is not in plain CDR');
      this.littleEndian = data[1] === 1;
    }
    this.#bytes = asBuffer(data).subarray(this.isCdr ? 4 : 0);
    this.#view = new DataView(this.#bytes.buffer, this.#bytes.byteOffset, this.#bytes.length);
  }

  get remaining(): number {
    return this.#bytes.length - this.#at;
  }

  #take(sizeBytes: number, alignment = sizeBytes): number {
    const start = this.isCdr ? Math.ceil(this.#at / alignment) * alignment : this.#at;
    this.#at = start + sizeBytes;
    if (this.remaining < 0) throw new Error('a message ends before its contents do');
    return start;
  }

  uint8(): number {
    return this.#bytes[this.#take(1)];
  }

  uint32(): number {
    return this.#view.getUint32(this.#take(4), this.littleEndian);
  }

  uint64(): bigint {
    return this.#view.getBigUint64(this.#take(8), this.littleEndian);
  }

  float32(): number {
    return this.#view.getFloat32(this.#take(4), this.littleEndian);
  }

  float64(): number {
    return this.#view.getFloat64(this.#take(8), this.littleEndian);
  }

  bytes(length: number): Buffer {
    const start = this.#take(length, 1);
    return this.#bytes.subarray(start, start + length);
  }

  string(): string {
    const bytes = this.bytes(this.uint32());
    const end = bytes.indexOf(0);
    return bytes.toString('utf8', 0, end < 0 ? bytes.length : end);
  }

  sequence<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let left = this.uint32(); left > 0; left--) items.push(readItem());
    return items;
  }

  header(): Header {
    if (!this.isCdr) this.uint32(); // ROS 1 has a sequence number here.
    const seconds = this.isCdr ? this.uint32() | 0 : this.uint32();
    return { stampNs: BigInt(seconds) * 1_000_000_000n + BigInt(this.uint32()), frame: this.string() };
  }
}
