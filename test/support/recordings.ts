import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openRecording } from '../../src/main/sources/recording/open';

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'boresight-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A message as one string, which compares far faster than its bytes. */
export const messageKey = ({ topic, logTimeNs, data }) =>
  `${topic} ${logTimeNs} ${Buffer.from(data).toString('base64')}`;

/** A closed recording, with the keys of the messages that the query gave. */
export async function readAll(path: string, query = {}) {
  const source = await openRecording(path);
  const keys: string[] = [];
  try {
    const topics = source.topics.map((topic) => topic.name);
    for await (const message of source.messages({ topics, ...query })) keys.push(messageKey(message));
  } finally {
    await source.close();
  }
  return { ...source, keys };
}
