import { Alias, type Document, isAlias, isMap, isScalar, Pair, Scalar, visit, YAMLMap, YAMLSeq, type Node } from 'yaml';
import { InputError } from '../../../shared/errors';
import { parseYamlDocument } from '../yaml';

/** What we write. Strings are always quoted, so no name or timestamp can load as anything but text. */
export type Value = string | number | readonly Value[] | { readonly [key: string]: Value | undefined };

/** YAML 1.1 reads a number as a float only with a dot, and an exponent only with its sign. */
export function formatFloat(value: number): string {
  const [digits, exponent] = String(value).split('e');
  return `${digits.includes('.') ? digits : `${digits}.0`}${exponent ? `e${exponent}` : ''}`;
}

export function toNode(value: Value): Node {
  if (typeof value === 'number') return new Scalar(formatFloat(value));
  if (typeof value === 'string') return Object.assign(new Scalar(value), { type: quotingOf(value) });
  if (Array.isArray(value)) {
    const flow = value.every((item) => typeof item === 'number');
    return Object.assign(new YAMLSeq(), { flow, items: value.map(toNode) });
  }
  const pairs = Object.entries(value).flatMap(([key, item]) =>
    item === undefined ? [] : [new Pair(new Scalar(key), toNode(item))],
  );
  return Object.assign(new YAMLMap(), { items: pairs });
}

const quotingOf = (text: string): Scalar.Type => (/^[ -~]*$/.test(text) ? 'QUOTE_SINGLE' : 'QUOTE_DOUBLE');

export const keyOf = (pair: Pair): string => String(isScalar(pair.key) ? pair.key.value : '');

/**
 * A file that the robot reads with PyYAML, opened for editing. Every scalar is held as the text it was, and tags as
 * mere labels, so what we do not replace means to the robot what it meant before, and nothing is ever executed.
 */
export class RobotYaml {
  readonly fileName: string;
  readonly root: YAMLMap;
  readonly #document: Document;
  readonly #targets = new Map<Alias, Node>();

  constructor(text: string, fileName: string) {
    this.fileName = fileName;
    this.#document = parseYamlDocument(text, fileName, {
      schema: 'failsafe',
      uniqueKeys: false,
      resolveKnownTags: false,
      merge: false,
    });
    this.#resolveAliases();
    const { contents } = this.#document;
    const blank = !contents || (isScalar(contents) && /^(|~|null)$/.test(String(contents.value)));
    if (!blank && !isMap(contents)) throw this.refuse('it does not hold keys and values');
    this.root = this.#document.contents = isMap(contents) ? contents : new YAMLMap();
    this.root.flow = false;
  }

  refuse(cause: string): InputError {
    return new InputError(`${this.fileName} cannot be used: ${cause}.`);
  }

  /** Follows aliases. Of two equal keys the last counts, as in PyYAML. */
  at(node: unknown, ...path: string[]): unknown {
    const resolved = isAlias(node) ? this.#targets.get(node) : node;
    if (path.length === 0) return resolved;
    const pair = isMap(resolved) ? resolved.items.findLast((item) => keyOf(item) === path[0]) : undefined;
    return pair && this.at(pair.value, ...path.slice(1));
  }

  textAt(node: unknown, ...path: string[]): string | undefined {
    const found = this.at(node, ...path);
    return isScalar(found) ? String(found.value) : undefined;
  }

  set(map: YAMLMap, key: string, node: Node): void {
    const pair = map.items.findLast((item) => keyOf(item) === key);
    if (pair) pair.value = node;
    else map.items.push(new Pair(new Scalar(key), node));
    map.flow = false;
  }

  toString(): string {
    this.#mendAliases();
    return this.#document.toString({ lineWidth: 0, flowCollectionPadding: false, indentSeq: false });
  }

  #resolveAliases(): void {
    const anchors = new Map<string, Node>();
    visit(this.#document, {
      Value: (_key, node) => void (node.anchor && anchors.set(node.anchor, node)),
      Alias: (_key, alias) => {
        const target = anchors.get(alias.source);
        if (!target) throw this.refuse(`the alias *${alias.source} has no anchor`);
        this.#targets.set(alias, target);
      },
    });
  }

  /** Where we replaced a value that a kept entry refers to, the old value moves to the first such reference. */
  #mendAliases(): void {
    const written = new Set<Node>();
    visit(this.#document, {
      Value: (_key, node) => (node.anchor && written.has(node) ? new Alias(node.anchor) : void written.add(node)),
      Alias: (_key, alias) => {
        const target = this.#targets.get(alias);
        return target && !written.has(target) ? target : undefined;
      },
    });
  }
}
