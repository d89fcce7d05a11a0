import { isMap, isNode, isScalar, isSeq } from 'yaml';
import type { RobotYaml } from './robot-yaml';

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const MOST_NUMBERS = 16;

function itemsOf(yaml: RobotYaml, node: unknown): unknown[] {
  const list = yaml.at(node);
  return isSeq(list) ? list.items.map((item) => yaml.at(item)) : [];
}

/** A NumPy scalar or array as PyYAML dumps it: a call to rebuild it, from which we take only the type and the bytes. */
function numpyNumbers(yaml: RobotYaml, node: unknown): number[] {
  const state = itemsOf(yaml, isMap(node) ? yaml.at(node, 'state') : node);
  const [dtype, fortranOrder, data] = isMap(node) ? state.slice(2) : [state[0], undefined, state[1]];
  const sizeBytes = { f4: 4, f8: 8 }[yaml.textAt(itemsOf(yaml, yaml.at(dtype, 'args'))[0]) ?? ''];
  const bytes = Buffer.from(yaml.textAt(data) ?? '', 'base64');
  const bigEndian = yaml.textAt(itemsOf(yaml, yaml.at(dtype, 'state'))[1]) === '>';
  if (!sizeBytes || bigEndian || bytes.length > MOST_NUMBERS * sizeBytes) return [NaN];
  const values = Array.from({ length: Math.floor(bytes.length / sizeBytes) }, (_, index) =>
    sizeBytes === 8 ? bytes.readDoubleLE(8 * index) : bytes.readFloatLE(4 * index),
  );
  const byColumn = yaml.textAt(fortranOrder) === 'true' && values.length === 16;
  return byColumn ? values.map((_, index) => values[4 * (index % 4) + Math.floor(index / 4)]) : values;
}

function flatten(yaml: RobotYaml, node: unknown, depth: number): number[] {
  if (isNode(node) && node.tag?.includes('numpy')) return numpyNumbers(yaml, node);
  if (isScalar(node)) {
    const words = String(node.value).trim().split(/\s+/);
    return words.map((word) => (DECIMAL.test(word) ? Number(word) : NaN));
  }
  const items = itemsOf(yaml, node);
  if (depth === 2 || items.length > MOST_NUMBERS) return [NaN];
  return items.flatMap((item) => flatten(yaml, item, depth + 1));
}

/** Exactly `count` numbers, from a list, a list of rows, a space-separated string or a NumPy value. */
export function readNumbers(yaml: RobotYaml, node: unknown, count: number, what: string): number[] {
  const values = flatten(yaml, yaml.at(node), 0);
  if (values.length === count && values.every(Number.isFinite)) return values;
  throw yaml.refuse(`${what} must be ${count === 1 ? 'a number' : `${count} numbers`}`);
}
