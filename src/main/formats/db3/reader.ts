import { setImmediate } from 'node:timers/promises';
import { BLOCK_BYTES, cutOffWarning, locatedRead, Tally, type Block, type Container } from '../bags/container';
import type { InputFile } from '../files';
import type { RawMessage, Topic } from '../recording';
import { cellsOf, columnsOf, integerIn, isLeaf, leavesOf, payloadOf, type Cell } from './btree';
import { Pages } from './pages';
import { readRows, readTables, type Table } from './tables';

/** Pages are read synchronously, so other work gets a turn after this many. */
const PAGES_PER_TURN = 128;
const SEARCH_BYTES = 4 << 20;

interface MessageRow {
  cell: Cell;
  channel: Topic;
  logTimeNs: bigint;
  dataStart: number;
}

class MessageTable {
  /** Rows whose data was lost with the end of the file. */
  readonly #lost = new Set<number>();
  readonly #columns: number[];

  constructor(
    private readonly pages: Pages,
    private readonly table: Table,
    private readonly channels: Map<bigint | undefined, Topic>,
  ) {
    this.#columns = ['topic_id', 'timestamp', 'data'].map((name) => table.columns.indexOf(name));
    if (this.#columns[2] !== table.columns.length - 1)
      throw new Error('its messages table is not laid out as rosbag2 does');
  }

  /** Visits only leaf pages, which hold each message's topic and time but not the bulk of its data. */
  async index(): Promise<Block[] | undefined> {
    let isWhole = !this.pages.isCut;
    const blocks = isWhole ? await this.#group(leavesOf(this.pages, this.table.rootPage, () => (isWhole = false))) : [];
    return isWhole ? blocks : undefined;
  }

  /** Looks at every page, because those that lead to the early messages may have been written late, and be lost. */
  recover(): Promise<Block[]> {
    for (const channel of this.channels.values()) channel.count = 0;
    return this.#group(this.#searchLeaves());
  }

  async *#searchLeaves(): AsyncGenerator<[number, Buffer]> {
    const { pageBytes, count } = this.pages;
    const run = Buffer.allocUnsafe(SEARCH_BYTES);
    let scratch = Buffer.alloc(0);
    const allocate = (size: number): Buffer =>
      (size > scratch.length ? (scratch = Buffer.allocUnsafe(size)) : scratch).subarray(0, size);
    const seen = new Set<number>();
    for (let page = 2; page <= count; page++) {
      const at = ((page - 2) * pageBytes) % SEARCH_BYTES;
      if (at === 0) await this.pages.readRun(page, run);
      const bytes = run.subarray(at, at + pageBytes);
      const rows = isLeaf(page, bytes) ? this.#rowsOn(page, bytes) : [];
      // A page that SQLite has freed may still hold old copies of rows.
      if (rows.length === 0 || rows.some(({ cell }) => seen.has(cell.rowId))) continue;
      for (const { cell } of rows) {
        seen.add(cell.rowId);
        if (!(await payloadOf(this.pages, cell, allocate))) this.#lost.add(cell.rowId);
      }
      yield [page, bytes];
    }
  }

  #rowsOn(page: number, bytes: Buffer): MessageRow[] {
    const [topicColumn, timeColumn, dataColumn] = this.#columns;
    const rows: MessageRow[] = [];
    for (const cell of cellsOf(this.pages, page, bytes)) {
      const columns = columnsOf(cell.local);
      if (columns[dataColumn]?.end !== cell.payloadBytes || this.#lost.has(cell.rowId)) continue;
      const channel = this.channels.get(integerIn(cell.local, columns[topicColumn]));
      const logTimeNs = integerIn(cell.local, columns[timeColumn]);
      if (channel && logTimeNs !== undefined)
        rows.push({ cell, channel, logTimeNs, dataStart: columns[dataColumn].start });
    }
    return rows;
  }

  async #group(leaves: Iterable<[number, Buffer]> | AsyncIterable<[number, Buffer]>): Promise<Block[]> {
    const blocks: Block[] = [];
    const tally = new Tally();
    const members: number[] = [];
    let [sizeBytes, visited] = [0, 0];
    const close = (): void => {
      if (!tally.isEmpty) blocks.push({ ...tally.take(), sizeBytes, read: this.#reader(members.splice(0)) });
      sizeBytes = 0;
    };
    for await (const [page, bytes] of leaves) {
      for (const { cell, channel, logTimeNs } of this.#rowsOn(page, bytes)) {
        tally.add(channel, logTimeNs);
        sizeBytes += cell.payloadBytes;
      }
      members.push(page);
      if (sizeBytes >= BLOCK_BYTES) close();
      if (++visited % PAGES_PER_TURN === 0) await setImmediate();
    }
    close();
    return blocks;
  }

  #reader(leaves: number[]): Block['read'] {
    return locatedRead(this.pages.file, (leaves[0] - 1) * this.pages.pageBytes, async (wanted, allocate) => {
      await setImmediate();
      const messages: RawMessage[] = [];
      for (const page of leaves) {
        for (const { cell, channel, logTimeNs, dataStart } of this.#rowsOn(page, this.pages.read(page))) {
          if (!wanted.has(channel)) continue;
          const payload = await payloadOf(this.pages, cell, allocate);
          if (!payload) throw new Error(`a message on ${channel.name} is damaged`);
          messages.push({ topic: channel.name, logTimeNs, data: payload.subarray(dataStart) });
        }
      }
      return messages;
    });
  }
}

async function readChannels(pages: Pages, tables: Map<string, Table>): Promise<Map<bigint, Topic>> {
  const definitions = await readRows(pages, tables.get('message_definitions'));
  const channels = new Map<bigint, Topic>();
  for (const { id = '', name = '', type = '', serialization_format } of await readRows(pages, tables.get('topics'))) {
    const topic: Topic = { name, type, count: 0, encoding: serialization_format || 'cdr' };
    const { encoding = '', encoded_message_definition: text = '' } =
      definitions.find((row) => row.topic_type === type) ?? {};
    if (['ros2msg', 'ros2idl'].includes(encoding) && text.trim()) topic.definition = { encoding, text };
    channels.set(BigInt(id), topic);
  }
  return channels;
}

/**
 * Reads rosbag2's SQLite files page by page. SQLite itself would create lock and log files beside the recording, which
 * may be read-only, and refuses a file that was cut off.
 */
export async function readDb3(file: InputFile, logFile?: InputFile): Promise<Container> {
  const pages = await Pages.open(file, logFile);
  const tables = await readTables(pages);
  const messages = tables.get('messages');
  if (!messages || !tables.has('topics')) {
    throw new Error(
      pages.isCut ? 'is cut off before its list of topics' : 'is a SQLite database, but not one from rosbag2',
    );
  }
  const channelsById = await readChannels(pages, tables);
  const table = new MessageTable(pages, messages, channelsById);
  const indexed = await table.index();
  const blocks = indexed ?? (await table.recover());
  const channels = [...channelsById.values()];
  return { channels, blocks, warnings: indexed ? [] : [cutOffWarning(file.name, channels)], metadata: {} };
}
