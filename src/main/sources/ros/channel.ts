import { LEAST_PARCEL_BYTES, readParcel, Spool, type Parcel } from './spool';

/** What crosses between the processes. */
export type Envelope<Message> = { message: Message; parcel?: Parcel } | { freed: Parcel };

export interface ChannelEnds<Out> {
  post(envelope: Envelope<Out>, onSent: () => void): void;
  /** The spools' files. */
  outFd: number;
  inFd: number;
  /** Of large messages, and again of small ones. Past it they are dropped, or memory would grow while the reader is stuck. */
  capacityBytes: number;
}

/** One side of the talk between main and the child. Order is kept, and a large `data` goes through the spool. */
export class Channel<Out extends object, In extends object> {
  readonly #spool: Spool;
  #queuedBytes = 0;

  constructor(private readonly ends: ChannelEnds<Out>) {
    this.#spool = new Spool(ends.outFd, ends.capacityBytes);
  }

  /** False if it had to be dropped, which befalls only a message with bytes in `data`. */
  send(message: Out): boolean {
    const data = 'data' in message && message.data instanceof Uint8Array ? message.data : undefined;
    const size = data?.length ?? 0;
    if (data && size >= LEAST_PARCEL_BYTES) {
      const parcel = this.#spool.put(data);
      if (parcel) this.ends.post({ message: { ...message, data: undefined }, parcel }, () => undefined);
      return parcel !== undefined;
    }
    if (data && this.#queuedBytes > this.ends.capacityBytes) return false;
    this.#queuedBytes += size;
    this.ends.post({ message }, () => (this.#queuedBytes -= size));
    return true;
  }

  /** Undefined for the channel's own bookkeeping. */
  open(envelope: Envelope<In>): In | undefined {
    if ('freed' in envelope) return void this.#spool.free(envelope.freed);
    const { message, parcel } = envelope;
    if (!parcel) return message;
    const data = readParcel(this.ends.inFd, parcel);
    this.ends.post({ freed: parcel }, () => undefined);
    return { ...message, data };
  }
}
