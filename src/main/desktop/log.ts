import { appendFile, mkdir, readFile, rename, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname } from 'node:path';
import { inspect } from 'node:util';

const ROTATE_BYTES = 1e6;
const MAX_ENTRY_CHARACTERS = 4000;

/** What the app did and what went wrong, over its last runs. A log that cannot be written is no error. */
export class Log {
  readonly #path: string;
  readonly #olderPath: string;
  #queue: Promise<unknown>;

  constructor(path: string) {
    this.#path = path;
    this.#olderPath = `${path}.old`;
    this.#queue = mkdir(dirname(path), { recursive: true }).catch(() => undefined);
  }

  /** An error is written with its stack. */
  add(...parts: unknown[]): void {
    const text = parts.map((part) => (typeof part === 'string' ? part : inspect(part))).join(' ');
    const entry = `${new Date().toISOString()} ${text.slice(0, MAX_ENTRY_CHARACTERS).replaceAll('\n', '\n    ')}\n`;
    this.#queue = this.#queue
      .then(async () => {
        await appendFile(this.#path, entry);
        if ((await stat(this.#path)).size > ROTATE_BYTES) await rename(this.#path, this.#olderPath);
      })
      .catch(() => undefined);
  }

  /** With `~` for the home folder, which would give away the user's name. */
  async text(): Promise<string> {
    await this.#queue;
    const parts = [this.#olderPath, this.#path].map((path) => readFile(path, 'utf8').catch(() => ''));
    const text = (await Promise.all(parts)).join('');
    return homedir().length > 1 ? text.replaceAll(homedir(), '~') : text;
  }
}
