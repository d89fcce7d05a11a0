import type { Element } from '../../robot/xml';
import type { Value } from './values';

/** Elements handed to a macro, or kept in a property. */
export interface Block {
  elements: Element[];
  /** A macro's blocks are expanded where it is called, a property's where it is inserted. */
  expanded: boolean;
}

export type Property = { value: Value } | { text: string; evaluating?: boolean } | Block;

/** The names visible at one place. A macro's body sees those of its caller. */
export class Scope {
  readonly properties = new Map<string, Property>();
  readonly macros = new Map<string, { element: Element; file: string }>();
  readonly namespaces = new Map<string, Scope>();

  constructor(readonly parent?: Scope) {}

  get root(): Scope {
    return this.parent?.root ?? this;
  }

  /** The nearest scope whose table has the name. */
  holder(table: 'properties' | 'macros' | 'namespaces', name: string): Scope | undefined {
    return this[table].has(name) ? this : this.parent?.holder(table, name);
  }
}
