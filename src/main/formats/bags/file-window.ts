import type { InputFile } from '../files';
import { checkRecordSize } from './container';

const WINDOW_BYTES = 1 << 18;

/** Serves the many small reads of a scan through a file from a few large ones. */
export class FileWindow {
  #memory = Buffer.allocUnsafeSlow(WINDOW_BYTES);
  #bytes: Buffer = Buffer.alloc(0);
  #start = 0;

  constructor(private readonly file: InputFile) {}

  /** Valid until the next call, and shorter than asked where the file ends. */
  async read(position: number, length: number): Promise<Buffer> {
    const end = Math.min(position + length, this.file.size);
    if (position < this.#start || end > this.#start + this.#bytes.length) {
      const wanted = Math.max(checkRecordSize(end - position), WINDOW_BYTES);
      if (wanted > this.#memory.length) this.#memory = Buffer.allocUnsafeSlow(wanted + (wanted >> 3));
      this.#bytes = await this.file.read(position, wanted, (sizeBytes) => this.#memory.subarray(0, sizeBytes));
      this.#start = position;
    }
    return this.#bytes.subarray(position - this.#start, Math.max(0, end - this.#start));
  }
}
