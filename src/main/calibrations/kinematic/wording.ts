const MOST_LISTED = 8;

/** "a, b and c", cut short where there are many. */
export function listed(items: readonly (string | number)[]): string {
  const words = items.slice(0, MOST_LISTED).map(String);
  if (items.length > MOST_LISTED) words.push(`${items.length - MOST_LISTED} more`);
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} and ${words.at(-1)}` : words.join('');
}
