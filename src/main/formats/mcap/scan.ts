import { isKnownCompression } from '../bags/compression';
import {
  BLOCK_BYTES,
  checkRecordSize,
  cutOffWarning,
  locatedRead,
  Tally,
  type Block,
  type Container,
} from '../bags/container';
import { FileWindow } from '../bags/file-window';
import { fileError, type InputFile } from '../files';
import { InputError } from '../../../shared/errors';
import { chunkRecords, parseChunk } from './chunk';
import {
  Catalogue,
  forEachRecord,
  logTimeOf,
  MCAP_MAGIC,
  MESSAGE_HEAD_BYTES,
  OP,
  PREFIX_BYTES,
  sizeAt,
} from './records';

/** Builds the index that a file lacks, in one pass from its start. */
class Scanner {
  readonly #catalogue = new Catalogue();
  readonly #tally = new Tally();
  readonly #blocks: Block[] = [];
  readonly #window: FileWindow;
  /** The messages outside chunks that are not in a block yet. */
  #loose?: { start: number; end: number };
  #isDamaged = false;

  constructor(private readonly file: InputFile) {
    this.#window = new FileWindow(file);
  }

  async scan(): Promise<Container> {
    const isComplete = await this.#walk();
    this.#closeLoose();
    const channels = [...this.#catalogue.channels.values()];
    const warnings = isComplete && !this.#isDamaged ? [] : [cutOffWarning(this.file.name, channels)];
    return { channels, blocks: this.#blocks, warnings, metadata: this.#catalogue.metadata };
  }

  /** Whether the end of the data was reached. */
  async #walk(): Promise<boolean> {
    for (let at = MCAP_MAGIC.length; ;) {
      const prefix = await this.#window.read(at, PREFIX_BYTES);
      if (prefix.length < PREFIX_BYTES || prefix[0] === 0) return false;
      const [opcode, start] = [prefix[0], at + PREFIX_BYTES];
      const end = start + sizeAt(prefix, 1);
      if (opcode === OP.dataEnd || opcode === OP.footer) return true;
      try {
        if (opcode === OP.chunk) await this.#addChunk(start, Math.min(end, this.file.size) - start);
        else if (end <= this.file.size) await this.#addRecord(opcode, start, end);
      } catch (error) {
        if (error instanceof InputError) throw error;
        this.#isDamaged = true;
      }
      if (end > this.file.size) return false;
      at = end;
    }
  }

  #note(opcode: number, body: Buffer): void {
    if (opcode !== OP.message) return this.#catalogue.add(opcode, body);
    const channel = this.#catalogue.channelOf(body);
    if (channel) this.#tally.add(channel, logTimeOf(body));
  }

  async #addRecord(opcode: number, start: number, end: number): Promise<void> {
    if (opcode === OP.schema || opcode === OP.channel || opcode === OP.metadata) {
      this.#note(opcode, await this.#window.read(start, end - start));
    } else if (opcode === OP.message) {
      if (this.#loose && end - this.#loose.start > BLOCK_BYTES) this.#closeLoose();
      this.#note(opcode, await this.#window.read(start, Math.min(end - start, MESSAGE_HEAD_BYTES)));
      this.#loose = { start: this.#loose?.start ?? start - PREFIX_BYTES, end };
    }
  }

  #closeLoose(): void {
    if (!this.#loose) return;
    const { start, end } = this.#loose;
    this.#loose = undefined;
    this.#addBlock(start, end - start, async (wanted, allocate) =>
      this.#catalogue.messagesIn(await this.file.read(start, checkRecordSize(end - start), allocate), wanted),
    );
  }

  async #addChunk(start: number, length: number): Promise<void> {
    this.#closeLoose();
    const chunk = parseChunk(await this.#window.read(start, length));
    if (!isKnownCompression(chunk.compression) && /^\w+$/.test(chunk.compression)) {
      throw fileError(this.file.name, `its compression "${chunk.compression}" is not supported`);
    }
    const records = await chunkRecords(chunk);
    if (forEachRecord(records, (opcode, body) => this.#note(opcode, body)) < records.length) this.#isDamaged = true;
    this.#addBlock(start, records.length, async (wanted, allocate) => {
      const body = await this.file.read(start, length, allocate);
      return this.#catalogue.messagesIn(await chunkRecords(parseChunk(body)), wanted, true);
    });
  }

  #addBlock(position: number, sizeBytes: number, read: Block['read']): void {
    if (this.#tally.isEmpty) return;
    this.#blocks.push({ ...this.#tally.take(), sizeBytes, read: locatedRead(this.file, position, read) });
  }
}

export const scanMcap = (file: InputFile): Promise<Container> => new Scanner(file).scan();
