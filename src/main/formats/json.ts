import { InputError, messageOf } from '../../shared/errors';

const MAX_DEPTH = 64;

/** Schemas and `structuredClone` recurse, so depth is measured first. */
function isTooDeep(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length && depth <= MAX_DEPTH; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
  }
  return depth > MAX_DEPTH;
}

export function parseJson(text: string, fileName: string): unknown {
  if (isTooDeep(text)) throw new InputError(`${fileName}: is nested deeper than ${MAX_DEPTH} levels`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, ' ');
    const position = /at position (\d+)$/.exec(cause)?.[1];
    const line = position ? ` (line ${text.slice(0, Number(position)).split('\n').length})` : '';
    throw new InputError(`${fileName}: is not valid JSON: ${text.trim() ? cause + line : 'it is empty'}`);
  }
}
