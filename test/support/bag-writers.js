// Writes the formats that the product only reads. Messages are `{ topic, logTimeNs, data }`.
import { closeSync, openSync, writeSync, writevSync } from 'node:fs';
import sqlite from 'node-sqlite3-wasm';

/** The tables of ROS 2 Humble, through real SQLite. The caller closes the database. */
export function createDb3(path, topics, pragmas = '') {
  const database = new sqlite.Database(path);
  database.exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF; ${pragmas};
    CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT NOT NULL, type TEXT NOT NULL,
      serialization_format TEXT NOT NULL, offered_qos_profiles TEXT NOT NULL);
    CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER NOT NULL, timestamp INTEGER NOT NULL,
      data BLOB NOT NULL);
    CREATE INDEX timestamp_idx ON messages (timestamp ASC);`);
  for (const { name, type } of topics) database.run("INSERT INTO topics VALUES (NULL, ?, ?, 'cdr', '')", [name, type]);
  return {
    add(messages) {
      const insert = database.prepare('INSERT INTO messages VALUES (NULL, ?, ?, ?)');
      database.exec('BEGIN');
      for (const { topic, logTimeNs, data } of messages) {
        insert.run([topics.findIndex(({ name }) => name === topic) + 1, logTimeNs, data]);
      }
      database.exec('COMMIT');
      insert.finalize();
    },
    close: () => database.close(),
  };
}

export function writeDb3(path, topics, messages, pragmas) {
  const database = createDb3(path, topics, pragmas);
  database.add(messages);
  database.close();
}

const uint32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const uint64 = (value) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer);
const time = (ns) => uint32(Number(ns / 1_000_000_000n), Number(ns % 1_000_000_000n));
const sizeOf = (pieces) => pieces.reduce((sum, piece) => sum + piece.length, 0);
const sized = (pieces) => [uint32(sizeOf(pieces)), ...pieces];
const fields = (values) =>
  Object.entries(values).flatMap(([name, value]) => sized([Buffer.from(`${name}=`), Buffer.from(value)]));
const record = (op, header, data) => [Buffer.concat(sized(fields({ op: [op], ...header }))), ...sized(data)];

function connectionRecords(topics) {
  return topics.flatMap(({ name, type, ros1Definition = '' }, id) =>
    record(
      7,
      { conn: uint32(id), topic: name },
      fields({ topic: name, type, md5sum: '*', message_definition: ros1Definition }),
    ),
  );
}

function* chunksOf(messages, chunkBytes) {
  let [chunk, sizeBytes] = [[], 0];
  for (const message of messages) {
    chunk.push(message);
    sizeBytes += message.data.length;
    if (sizeBytes < chunkBytes) continue;
    yield chunk;
    [chunk, sizeBytes] = [[], 0];
  }
  if (chunk.length > 0) yield chunk;
}

/** An uncompressed ROS 1 bag of messages in time order, without the per-chunk message indexes. */
export function writeRos1Bag(path, topics, messages, chunkBytes = 768 * 1024) {
  const file = openSync(path, 'w');
  const idOf = (topic) => topics.findIndex(({ name }) => name === topic);
  const infos = [];
  const head = (indexStart) => {
    const counts = { conn_count: uint32(topics.length), chunk_count: uint32(infos.length) };
    return Buffer.concat([
      Buffer.from('#ROSBAG V2.0\n'),
      ...record(3, { index_pos: uint64(indexStart), ...counts }, []),
    ]);
  };
  let position = writeSync(file, head(0));
  for (const chunk of chunksOf(messages, chunkBytes)) {
    const records = [
      ...(infos.length === 0 ? connectionRecords(topics) : []),
      ...chunk.flatMap((m) => record(2, { conn: uint32(idOf(m.topic)), time: time(m.logTimeNs) }, [m.data])),
    ];
    const counts = topics
      .map(({ name }, id) => [id, chunk.filter((m) => m.topic === name).length])
      .filter(([, n]) => n);
    const span = { start_time: time(chunk[0].logTimeNs), end_time: time(chunk.at(-1).logTimeNs) };
    const header = { ver: uint32(1), chunk_pos: uint64(position), ...span, count: uint32(counts.length) };
    infos.push(Buffer.concat(record(6, header, [uint32(...counts.flat())])));
    position += writevSync(file, record(5, { compression: 'none', size: uint32(sizeOf(records)) }, records));
  }
  writevSync(file, [...connectionRecords(topics), ...infos]);
  writeSync(file, head(position), 0, undefined, 0);
  closeSync(file);
}

/** A ROS 1 PointCloud2 from the same object that `encodeMessage` takes. */
export function encodeRos1Cloud(cloud) {
  const text = (value) => sized([Buffer.from(value)]);
  const { stamp, frame_id } = cloud.header;
  return Buffer.concat([
    uint32(0, stamp.sec, stamp.nanosec),
    ...text(frame_id),
    uint32(cloud.height, cloud.width, cloud.fields.length),
    ...cloud.fields.flatMap((f) => [...text(f.name), uint32(f.offset), Buffer.of(f.datatype), uint32(f.count)]),
    Buffer.of(Number(cloud.is_bigendian)),
    uint32(cloud.point_step, cloud.row_step),
    ...sized([cloud.data]),
    Buffer.of(0),
  ]);
}
