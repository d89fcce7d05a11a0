import { createRequire } from 'node:module';
import type * as Xmldom from '@xmldom/xmldom';

export type Element = Xmldom.Element;

const MAX_CHARACTERS = 16_000_000;
const MAX_DEPTH = 100;

function checkDepth(text: string): void {
  let depth = 0;
  for (const [tag] of text.matchAll(/<!--[^]*?(?:-->|$)|<[^<>!?][^<>]*>/g)) {
    if (tag.startsWith('</')) depth--;
    else if (!tag.startsWith('<!') && !tag.endsWith('/>')) depth++;
    if (depth > MAX_DEPTH) throw new Error(`is nested deeper than ${MAX_DEPTH} levels`);
  }
}

/** The root element. No entity is expanded and nothing is fetched. */
export function parseXml(text: string, maxCharacters = MAX_CHARACTERS): Element {
  if (text.length > maxCharacters) throw new Error(`is larger than the limit of ${maxCharacters / 1e6} MB for XML`);
  checkDepth(text);
  // Loaded here because most commands never read XML.
  const { DOMParser } = createRequire(import.meta.url)('@xmldom/xmldom') as typeof Xmldom;
  let problem: string | undefined;
  const parser = new DOMParser({
    // ROS ignores namespaces, so descriptions use Gazebo's and xacro's prefixes without declaring them.
    xmlns: Object.fromEntries(
      Array.from(text.matchAll(/[<\s]([a-z][\w-]{0,40}):[a-z]/gi), ([, p]) => [p, `urn:${p}`]).filter(
        ([p]) => !/^xml/i.test(p),
      ),
    ),
    onError: (level, message, context: { locator?: { lineNumber?: number } }) => {
      if (level === 'warning') return;
      problem ??= `${message.split('\n')[0].slice(0, 120)} (line ${context.locator?.lineNumber || 1})`;
      // The parser would go on, and report each of thousands of errors.
      throw new Error(problem);
    },
  });
  try {
    // ROS also accepts space and comments before the declaration, and "--" inside comments.
    const tidy = text.replace(/<!--[^]*?(?:-->|$)|<\?xml\s[^<>]*>/g, (part) => part.replace(/[^\n]/g, ''));
    const root = parser.parseFromString(tidy, 'text/xml').documentElement;
    if (root && !problem) return root;
  } catch {
    // The handler above has kept the cause.
  }
  throw new Error(`is not valid XML: ${problem ?? 'it has no root element'}`);
}

export function childrenNamed(parent: Element | undefined, name?: string): Element[] {
  const found: Element[] = [];
  for (let node = parent?.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === node.ELEMENT_NODE && (!name || node.nodeName === name)) found.push(node as Element);
  }
  return found;
}

export const childNamed = (parent: Element | undefined, name?: string): Element | undefined =>
  childrenNamed(parent, name)[0];
