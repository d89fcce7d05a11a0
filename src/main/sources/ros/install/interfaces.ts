import { existsSync, readFileSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { shortType } from '../../../formats/ros/definitions';

const INDEX = 'share/ament_index/resource_index/rosidl_interfaces';
const SEPARATOR = '='.repeat(80);

/** Every interface definition under a prefix, as text that changes whenever one of them does. Empty if it has none. */
export async function interfacesIn(prefix: string): Promise<string> {
  const texts: string[] = [];
  for (const name of (await readdir(join(prefix, INDEX)).catch(() => [])).sort()) {
    const files = (await readFile(join(prefix, INDEX, name), 'utf8'))
      .split('\n')
      .filter((f) => /\.(msg|srv|action)$/.test(f));
    const read = (file: string): Promise<string> => readFile(join(prefix, 'share', name, file), 'utf8').catch(() => '');
    texts.push(name, ...files, ...(await Promise.all(files.map(read))));
  }
  return texts.join('\n');
}

/** The definitions of one ROS environment. */
export class Interfaces {
  readonly #definitions = new Map<string, string | undefined>();

  constructor(private readonly prefixes: readonly string[]) {}

  /** `type` may be a message, a service or an action. */
  has(type: string): boolean {
    return this.#fileOf(type) !== undefined;
  }

  /** A message's definition followed by all that it uses, as MCAP's `ros2msg` lays them out. */
  definition(type: string): string | undefined {
    if (!this.#definitions.has(type)) this.#definitions.set(type, this.#gather(type));
    return this.#definitions.get(type);
  }

  #fileOf(type: string): string | undefined {
    const kind = /^\w+\/(msg|srv|action)\/\w+$/.exec(type)?.[1];
    return kind && this.prefixes.map((prefix) => join(prefix, 'share', `${type}.${kind}`)).find(existsSync);
  }

  #gather(root: string): string | undefined {
    const types = new Set([root]);
    const parts: string[] = [];
    for (const type of types) {
      const file = this.#fileOf(type);
      if (!file) return undefined;
      const text = readFileSync(file, 'utf8');
      parts.push(type === root ? text : `${SEPARATOR}\nMSG: ${shortType(type)}\n${text}`);
      for (const [, owner, name] of text.matchAll(/^[ \t]*(?:(\w+)\/(?:msg\/)?)?([A-Z]\w*)(?:\[[^\]]*\])?[ \t]+\w/gm)) {
        types.add(`${owner ?? type.split('/')[0]}/msg/${name}`);
      }
    }
    return parts.join('\n');
  }
}
