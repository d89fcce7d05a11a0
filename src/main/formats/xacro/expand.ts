import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../../shared/errors';
import { childrenNamed, parseXml, type Element } from '../../robot/xml';
import { readTextFileSync } from '../text';
import { Scope, type Block } from './scope';
import { Substitution } from './substitute';
import { isTrue, literalOf, textOf } from './values';

const PREFIX = 'xacro:';
/** A macro's parameter: `name`, `*block`, `name:=default`, or `name:=^|default` to inherit the caller's. */
const PARAMETER = /([^\s:=]+)(?:\s*:?=\s*(\^\|?)?((?:'[^']*'|"[^"]*"|\$\{[^}]*\}|\$\([^)]*\)|\S)*))?/g;

function attribute(element: Element, name: string): string {
  const value = element.getAttribute(name);
  if (value === null) throw new Error(`<${element.nodeName}> has no ${name}`);
  return value;
}

const attributesOf = (element: Element): [string, string][] =>
  Array.from(element.attributes, ({ name, value }) => [name, value]);

/** Copies elements into a new tree, with xacro's own replaced by what they stand for. */
class Expander {
  readonly #files = new Map<string, Element>();

  constructor(private readonly values: Substitution) {}

  inFile(file: string, work: () => void): void {
    const outer = this.values.file;
    this.values.file = file;
    work();
    this.values.file = outer;
  }

  children(source: Element, target: Element, scope: Scope): void {
    for (let node = source.firstChild; node; node = node.nextSibling) {
      if (node.nodeType === node.ELEMENT_NODE) this.#located(node as Element, target, scope);
      else if (node.nodeType !== node.PROCESSING_INSTRUCTION_NODE && target.ownerDocument) {
        const text = this.values.text(node.nodeValue ?? '', scope);
        // Directives leave their indentation behind, which would pile up as empty lines.
        const last = target.lastChild;
        if (!text.trim() && last?.nodeType === node.TEXT_NODE && !last.nodeValue?.trim()) target.removeChild(last);
        target.appendChild(target.ownerDocument.createTextNode(text.trim() ? text : text.replace(/^\s*\n/, '\n')));
      }
    }
  }

  copyAttributes(source: Element, target: Element, scope: Scope): void {
    for (const [name, value] of attributesOf(source)) {
      if (!name.startsWith(PREFIX) && name !== 'xmlns:xacro') target.setAttribute(name, this.values.text(value, scope));
    }
  }

  #located(element: Element, target: Element, scope: Scope): void {
    try {
      this.values.step(() => this.#element(element, target, scope));
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`${this.values.file}: line ${element.lineNumber}: ${messageOf(error)}`, { cause: error });
    }
  }

  #element(element: Element, target: Element, scope: Scope): void {
    const text = (name: string): string => this.values.text(attribute(element, name), scope);
    if (!element.nodeName.startsWith(PREFIX)) return this.#copy(element, element.nodeName, target, scope);
    const directive = element.nodeName.slice(PREFIX.length);
    switch (directive) {
      case 'property':
        return this.#define(element, text('name'), scope);
      case 'macro':
        return void scope.macros.set(text('name').replace(PREFIX, ''), { element, file: this.values.file });
      case 'arg':
        if (!this.values.args.has(text('name')) && element.hasAttribute('default'))
          this.values.args.set(text('name'), text('default'));
        return;
      case 'include':
        return this.#include(element, resolve(dirname(this.values.file), text('filename')), target, scope);
      case 'if':
      case 'unless':
        return this.#holds(element, scope) === (directive === 'if') ? this.children(element, target, scope) : undefined;
      case 'insert_block':
        return this.#insert(text('name'), target, scope);
      case 'element':
        return this.#copy(element, text('xacro:name'), target, scope);
      case 'attribute':
        return target.setAttribute(text('name'), text('value'));
      default:
        return this.#call(element, directive === 'call' ? text('macro') : directive, target, scope);
    }
  }

  #copy(element: Element, name: string, target: Element, scope: Scope): void {
    const copy = (target.ownerDocument as NonNullable<Element['ownerDocument']>).createElement(name);
    this.copyAttributes(element, copy, scope);
    this.values.charge(200);
    this.children(element, copy, scope);
    target.appendChild(copy);
  }

  #holds(element: Element, scope: Scope): boolean {
    const value = literalOf(this.values.value(attribute(element, 'value'), scope));
    if (typeof value === 'string')
      throw new Error(`the condition "${textOf(value).slice(0, 40)}" is neither true nor false`);
    return isTrue(value);
  }

  #define(element: Element, name: string, scope: Scope): void {
    const reach = element.getAttribute('scope');
    const owner = reach === 'global' ? scope.root : reach === 'parent' ? (scope.parent ?? scope) : scope;
    if (element.hasAttribute('default') && scope.holder('properties', name)) return;
    const text = element.getAttribute('value') ?? element.getAttribute('default');
    if (text === null) return void owner.properties.set(name, { elements: childrenNamed(element), expanded: false });
    const now = owner !== scope || /^(false|0)$/i.test(element.getAttribute('lazy_eval') ?? '');
    owner.properties.set(name, now ? { value: literalOf(this.values.value(text, scope)) } : { text });
  }

  #include(element: Element, path: string, target: Element, scope: Scope): void {
    let root = this.#files.get(path);
    try {
      root ??= parseXml(readTextFileSync(path));
    } catch (error) {
      if (!(error instanceof InputError)) throw new InputError(`${path}: ${messageOf(error)}`);
      if (/^true$/i.test(element.getAttribute('optional') ?? '')) return;
      const defaults = attribute(element, 'filename').includes('$(arg') ? '. Does an argument need a value?' : '';
      throw new Error(`includes ${error.message}${defaults}`, { cause: error });
    }
    this.#files.set(path, root);
    const space = element.getAttribute('ns');
    const inner = space ? new Scope(scope) : scope;
    if (space) scope.namespaces.set(this.values.text(space, scope), inner);
    this.inFile(path, () => this.children(root, target, inner));
  }

  #insert(name: string, target: Element, scope: Scope): void {
    const block = scope.holder('properties', name)?.properties.get(name);
    if (!block || !('elements' in block)) throw new Error(`there is no block "${name}"`);
    for (const element of block.elements) {
      if (!block.expanded) this.#located(element, target, scope);
      else {
        this.values.charge(20 * element.toString().length);
        target.appendChild(element.cloneNode(true));
      }
    }
  }

  #call(call: Element, fullName: string, target: Element, scope: Scope): void {
    const [space, member] = fullName.split(/\.(.*)/);
    const home = scope.holder('macros', fullName)
      ? undefined
      : scope.holder('namespaces', space)?.namespaces.get(space);
    const name = home ? member : fullName;
    const macro = (home ?? scope).holder('macros', name)?.macros.get(name);
    if (!macro) throw new Error(`there is no macro "${fullName}"`);
    const inner = new Scope(home ?? scope);
    this.#bind(call, macro.element, inner, scope, target.cloneNode(false) as Element);
    this.inFile(macro.file, () => this.children(macro.element, target, inner));
  }

  #bind(call: Element, macro: Element, inner: Scope, caller: Scope, scratch: Element): void {
    const given = new Map(attributesOf(call).filter(([name]) => !name.startsWith('xmlns')));
    if (call.nodeName === 'xacro:call') given.delete('macro');
    this.children(call, scratch, caller);
    const blocks = childrenNamed(scratch);
    for (const [, name, inherits, fallback] of (macro.getAttribute('params') ?? '').matchAll(PARAMETER)) {
      if (name.startsWith('*')) {
        inner.properties.set(name.replace(/^\*+/, ''), blockOf(name, blocks.shift()));
        continue;
      }
      const inherited = inherits && !given.has(name) && caller.holder('properties', name);
      const text = given.get(name) ?? (inherits === '^' ? undefined : fallback?.replace(/^"(.*)"$/s, "'$1'"));
      if (!inherited && text === undefined) throw new Error(`<${call.nodeName}> lacks the parameter "${name}"`);
      const value = inherited ? this.values.lookup(name, caller) : literalOf(this.values.value(text ?? '', caller));
      inner.properties.set(name, { value });
      given.delete(name);
    }
    for (const name of given.keys()) throw new Error(`<${call.nodeName}> takes no parameter "${name}"`);
  }
}

function blockOf(parameter: string, element: Element | undefined): Block {
  if (!element) throw new Error(`the macro's block "${parameter}" is not given`);
  return { elements: parameter.startsWith('**') ? childrenNamed(element) : [element], expanded: true };
}

/** The root element of the plain URDF that a xacro file stands for. */
export function expandXacro(
  root: Element,
  path: string,
  args: Readonly<Record<string, string>>,
  findPackage: (name: string) => string,
): Element {
  const expander = new Expander(new Substitution(new Map(Object.entries(args)), findPackage));
  const [result, scope] = [root.cloneNode(false) as Element, new Scope()];
  result.removeAttribute('xmlns:xacro');
  expander.inFile(path, () => {
    expander.children(root, result, scope);
    // Last, because the robot's name may use an argument that is declared inside it.
    expander.copyAttributes(root, result, scope);
  });
  return result;
}
