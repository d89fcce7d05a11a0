const MAX_LENGTH = 100;

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The known name that `word` most likely misspells, if any is close. */
export function closestName(word: string, known: Iterable<string>): string | undefined {
  const plain = (name: string): string => name.slice(0, MAX_LENGTH).toLowerCase();
  let [best, least]: [string | undefined, number] = [undefined, Math.max(2, Math.floor(word.length / 4)) + 1];
  for (const name of known) {
    const distance = editDistance(plain(word), plain(name));
    if (distance < least) [best, least] = [name, distance];
  }
  return best;
}

/** A sentence for a name that is not among the known ones. */
export function suggestion(word: string, known: readonly string[]): string {
  const closest = closestName(word, known);
  if (closest !== undefined) return `Did you mean ${closest}?`;
  if (known.length === 0) return 'None is defined.';
  return `The names are ${known.slice(0, 12).join(', ')}${known.length > 12 ? ` and ${known.length - 12} more` : ''}.`;
}
