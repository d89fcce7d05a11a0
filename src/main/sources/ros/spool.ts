import { randomBytes } from 'node:crypto';
import { openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Where a message lies in a spool. */
export interface Parcel {
  offset: number;
  size: number;
}

/** Smaller messages go through the channel itself. */
export const LEAST_PARCEL_BYTES = 32 * 1024;
/** The child inherits one spool for each direction. */
export const CHILD_SPOOLS = { toMain: 4, fromMain: 5 };

/** A file without a name, so that no crash can leave it behind. */
export function openSpoolFile(): number {
  const path = join(tmpdir(), `boresight-spool-${randomBytes(8).toString('hex')}`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return fd;
}

export function readParcel(fd: number, { offset, size }: Parcel): Uint8Array {
  const data = Buffer.allocUnsafeSlow(size);
  readSync(fd, data, 0, size, offset);
  return data;
}

/**
 * The sending end of a file through which large messages pass between main and the child. In the channel a scan would
 * take dozens of turns of both event loops, and a stop or a joint state would wait behind it.
 */
export class Spool {
  /** Those not yet read, by offset. */
  readonly #parcels: Parcel[] = [];

  constructor(
    private readonly fd: number,
    private readonly capacityBytes: number,
  ) {}

  /** Undefined if the reader is too far behind, or the disk is full. */
  put(data: Uint8Array): Parcel | undefined {
    const size = data.length;
    let [index, offset] = [0, 0];
    for (; index < this.#parcels.length && this.#parcels[index].offset - offset < size; index++)
      offset = this.#parcels[index].offset + this.#parcels[index].size;
    if (offset > this.capacityBytes) return undefined;
    try {
      if (writeSync(this.fd, data, 0, size, offset) < size) return undefined;
    } catch {
      return undefined;
    }
    this.#parcels.splice(index, 0, { offset, size });
    return { offset, size };
  }

  /** The reader has taken it. */
  free({ offset }: Parcel): void {
    const index = this.#parcels.findIndex((parcel) => parcel.offset === offset);
    if (index >= 0) this.#parcels.splice(index, 1);
  }
}
