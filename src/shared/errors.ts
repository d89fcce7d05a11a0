/** Something the user gave cannot be used. The message names the file or setting and the cause; no stack is shown. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
