import { isMap, isSeq } from 'yaml';
import { readNumbers } from '../stretch/numbers';
import { keyOf, type RobotYaml } from '../stretch/robot-yaml';

/** The value of a key, in any letter case. Undefined where it is missing or null. */
export function valueOf(yaml: RobotYaml, map: unknown, key: string): unknown {
  const name = keysIn(yaml, map).findLast((each) => each.toLowerCase() === key);
  return name === undefined || /^(|~|null)$/i.test(yaml.textAt(map, name) ?? '-') ? undefined : yaml.at(map, name);
}

export function keysIn(yaml: RobotYaml, map: unknown): string[] {
  const node = yaml.at(map);
  return isMap(node) ? node.items.map(keyOf) : [];
}

export function itemsOf(yaml: RobotYaml, map: unknown, key: string): unknown[] {
  const node = valueOf(yaml, map, key);
  if (node !== undefined && !isSeq(node)) throw yaml.refuse(`${key} must be a list`);
  return node?.items.map((item) => yaml.at(item)) ?? [];
}

export const textOf = (yaml: RobotYaml, map: unknown, key: string): string | undefined =>
  yaml.textAt(valueOf(yaml, map, key));

export function numberOf(yaml: RobotYaml, map: unknown, key: string, where: string): number | undefined {
  const node = valueOf(yaml, map, key);
  return node === undefined ? undefined : readNumbers(yaml, node, 1, `${key} of ${where}`)[0];
}
