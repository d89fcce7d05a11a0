import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { realpath, stat, writeFile } from 'node:fs/promises';
import type { z } from 'zod';
import { InputError } from '../../shared/errors';
import { fileError } from '../formats/files';
import { parseJson } from '../formats/json';
import { readTextFile } from '../formats/text';
import { writeWhole } from './atomic';

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Turns the system's refusal into one plain message. Other errors pass as they are. */
export async function touching<T>(verb: 'read' | 'write', path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw fileError(`Cannot ${verb} ${path}`, error);
  }
}

export const exists = (path: string): Promise<boolean> => stat(path).then(Boolean, () => false);

export const readTextIfAny = async (path: string): Promise<string | undefined> =>
  (await exists(path)) ? readTextFile(path) : undefined;

/** After a crash the file is either the old one or the new one. A link is followed. */
export const writeAtomically = (path: string, content: string | Uint8Array): Promise<void> =>
  touching('write', path, async () => {
    // A pipe or a device is written to, never replaced.
    if ((await stat(path).catch(() => undefined))?.isFile() === false) return writeFile(path, content);
    return writeWhole(await realpath(path).catch(() => path), content);
  });

export const jsonText = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

export const readJson = async (path: string): Promise<unknown> => parseJson(await readTextFile(path), path);

/** `what` opens the message: a file's name, or "The set-up". */
export function validate<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const parsed = schema.safeParse(value, { error: ({ input }) => (input === undefined ? 'it is missing' : undefined) });
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${what} cannot be used: ${path.length ? `${path.join('.')}: ` : ''}${message}.`);
}

export const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

export async function sha256OfFile(path: string, signal?: AbortSignal): Promise<string> {
  const hash = createHash('sha256');
  for await (const block of createReadStream(path, { highWaterMark: 2 ** 22, signal })) hash.update(block as Buffer);
  return hash.digest('hex');
}
