// Builds the parameter tree that a roslaunch file would, without ROS. Nodes and commands are never run.
import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError, messageOf } from '../../../shared/errors';
import { childrenNamed, parseXml, type Element } from '../../robot/xml';
import { quoted, readTextFile } from '../text';
import { parseYaml } from '../yaml';
import { FileText, isTree, type Tree } from './tree';

const MAX_INCLUDES = 50;
const MAX_VALUE_LENGTH = 100_000;
const FIND = /^\$\(find(?:-pkg-share)?\s+([^\s)]+)\s*\)(.*)$/;

export type Packages = Readonly<Record<string, string>>;

/** A window can answer this by asking where the package is. */
export class MissingPackage extends InputError {
  constructor(
    readonly packageName: string,
    message: string,
  ) {
    super(message);
  }
}

/**
 * `$(find pkg)/a/b/file` is under the folder given for the package, or else near the file that names it. Leading
 * folders are dropped one by one, since people copy only the folder that they need.
 */
export function locate(reference: string, namedIn: string, packages: Packages): string {
  const beside = dirname(namedIn);
  const [, name, rest] = FIND.exec(reference.trim()) ?? [];
  if (name === undefined) return isAbsolute(reference) ? reference : join(beside, reference);
  const parts = rest.split(/[\\/]/).filter(Boolean);
  const tails = parts.map((_, start) => join(...parts.slice(start)));
  const given = Object.hasOwn(packages, name) ? packages[name] : undefined;
  const above: string[] = [];
  for (let folder = resolve(beside); !above.includes(folder); folder = dirname(folder)) above.push(folder);
  const candidates = given
    ? tails.map((tail) => join(given, tail))
    : [
        ...above.filter((folder) => basename(folder) === name).map((folder) => join(folder, ...parts)),
        ...tails.map((tail) => join(beside, tail)),
        ...above.slice(0, 4).flatMap((folder) => [join(folder, name, ...parts), join(folder, ...parts)]),
      ];
  const found = candidates.find((path) => existsSync(path));
  if (found) return found;
  const problem = `${namedIn}: $(find ${name})${rest} is not`;
  if (given) throw new InputError(`${problem} in ${given}.`);
  throw new MissingPackage(name, `${problem} beside it. Name the package's folder with --package ${name}=<folder>.`);
}

interface Scope {
  file: string;
  namespace: string[];
  args: Map<string, string>;
}

const within = (namespace: string[], name = ''): string[] => [
  ...(name.startsWith('/') ? [] : namespace),
  ...name.split('/').filter(Boolean),
];

/** Maps merge, as they do on a parameter server. */
function merge(tree: Tree, [key, ...rest]: string[], value: unknown): void {
  if (key === '__proto__') return;
  if (key === undefined) {
    for (const [name, item] of Object.entries(isTree(value) ? value : {})) merge(tree, [name], item);
  } else if (rest.length === 0 && !isTree(value)) tree[key] = value;
  else {
    const branch = Object.hasOwn(tree, key) && isTree(tree[key]) ? tree[key] : (tree[key] = {});
    merge(branch, rest, value);
  }
}

function substitute(text: string, { file, args }: Scope): string {
  const result = text.replace(/\$\((\w+)\s*([^()]*)\)/g, (whole, verb: string, operand: string) => {
    if (verb === 'find') return whole;
    if (verb === 'dirname') return resolve(dirname(file));
    // The environment is the robot's, not this computer's, so only the fallback can be known.
    const value =
      verb === 'optenv' ? operand.replace(/^\S+\s*/, '') : verb === 'arg' ? args.get(operand.trim()) : undefined;
    if (value === undefined)
      throw new InputError(`${file}: ${quoted(whole)} has no value here. Write the value in its place.`);
    return value;
  });
  if (result.length > Math.max(MAX_VALUE_LENGTH, text.length)) throw new InputError(`${file}: an argument is too long`);
  return result;
}

class Launch {
  readonly tree: Tree = {};
  #includes = 0;

  constructor(private readonly packages: Packages) {}

  async read(text: string, scope: Scope): Promise<void> {
    let root: Element;
    try {
      root = parseXml(text);
    } catch (error) {
      throw new InputError(`${scope.file}: ${messageOf(error)}`);
    }
    if (root.nodeName !== 'launch') {
      throw new InputError(`${scope.file}: is not a launch file: it starts with <${root.nodeName}>, not <launch>`);
    }
    await this.#children(root, scope);
  }

  async #children(parent: Element, scope: Scope): Promise<void> {
    for (const element of childrenNamed(parent)) await this.#element(element, scope);
  }

  async #element(element: Element, scope: Scope): Promise<void> {
    const get = (name: string): string | undefined =>
      element.hasAttribute(name) ? substitute(element.getAttribute(name) ?? '', scope) : undefined;
    const path = (name: string): string => locate(get(name) ?? '', scope.file, this.packages);
    const isTrue = (text: string): boolean => /^(true|1)$/i.test(text.trim());
    if (element.nodeName === 'node' || !isTrue(get('if') ?? '1') || isTrue(get('unless') ?? '0')) return;
    const namespace = within(scope.namespace, get('ns'));

    if (element.nodeName === 'group') await this.#children(element, { ...scope, namespace });
    else if (element.nodeName === 'arg') {
      const name = get('name') ?? '';
      const value = get('value') ?? scope.args.get(name) ?? get('default');
      if (value !== undefined) scope.args.set(name, value);
    } else if (element.nodeName === 'param' && !element.hasAttribute('command')) {
      const file = element.hasAttribute('textfile') ? path('textfile') : undefined;
      merge(
        this.tree,
        within(namespace, get('name')),
        file ? new FileText(await readTextFile(file), file) : get('value'),
      );
    } else if (element.nodeName === 'rosparam' && (get('command') ?? 'load') === 'load') {
      const file = element.hasAttribute('file') ? path('file') : undefined;
      const own = file ? await readTextFile(file) : (element.textContent ?? '');
      const text = isTrue(get('subst_value') ?? '0') ? substitute(own, scope) : own;
      const data = parseYaml(text, file ?? `${scope.file}, <rosparam> at line ${element.lineNumber}`);
      merge(this.tree, within(namespace, get('param')), data);
    } else if (element.nodeName === 'include') {
      if (++this.#includes > MAX_INCLUDES)
        throw new InputError(`${scope.file}: includes over ${MAX_INCLUDES} files, or itself`);
      const passed = childrenNamed(element, 'arg').map((arg): [string, string] => [
        arg.getAttribute('name') ?? '',
        substitute(arg.getAttribute('value') ?? arg.getAttribute('default') ?? '', scope),
      ]);
      const file = path('file');
      await this.read(await readTextFile(file), { file, namespace, args: new Map(passed) });
    }
  }
}

export async function launchTree(text: string, file: string, packages: Packages): Promise<Tree> {
  const launch = new Launch(packages);
  await launch.read(text, { file, namespace: [], args: new Map() });
  return launch.tree;
}
