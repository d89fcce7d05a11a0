/** Text that is already markup. Only `markup` makes it, so whatever else reaches a page is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function textOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === 'object') return part.map(textOf).join('');
  if (part === false || part === undefined) return '';
  return String(part)
    .replace(/[&<>"']/g, (character) => ENTITIES[character])
    .replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function markup(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(literals.reduce((text, literal, at) => text + textOf(parts[at - 1]) + literal));
}

/** Dark enough for paper. */
const COLOURS = ['#1668d6', '#e0680a', '#0c9466', '#c23d94', '#927800', '#7449d6'];
export const colourOf = (index: number): string => COLOURS[index % COLOURS.length];

export const legend = (labels: readonly string[]): Markup =>
  markup`<p class="legend">${labels.map(
    (label, index) => markup`<span><i style="background:${colourOf(index)}"></i>${label}</span>`,
  )}</p>`;

/** The same wherever the report is read. */
export const utcText = (iso: string): string => iso.replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d).*Z$/, '$1 $2 UTC');
