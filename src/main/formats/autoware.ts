import { isMap, isNode, isScalar, type Pair, type YAMLMap } from 'yaml';
import { InputError } from '../../shared/errors';
import { fromXyzRpy, rpyOf, translationOf, type Pose } from '../../shared/pose';
import { AXES } from '../../shared/result';
import { vectorAt } from '../../shared/vector';
import { parseDecimal } from './text';
import { parseYaml, parseYamlDocument } from './yaml';

export const AUTOWARE_FILES = ['sensor_kit_calibration.yaml', 'sensors_calibration.yaml'];

/** One frame in its parent, as in a URDF origin. */
export interface AutowareEntry {
  parent: string;
  child: string;
  pose: Pose;
}

interface Splice {
  start: number;
  end: number;
  text: string;
}

const membersOf = (value: unknown): [string, unknown][] =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.entries(value) : [];

/** Parent frames, their children, and six numbers for each. Anything else in the file is passed over. */
export function readAutowareEntries(text: string, fileName: string): AutowareEntry[] {
  return membersOf(parseYaml(text, fileName)).flatMap(([parent, children]) =>
    membersOf(children).flatMap(([child, fields]) => {
      const given = new Map(membersOf(fields));
      if (!AXES.some((axis) => given.has(axis))) return [];
      const values = AXES.map((axis) => {
        const value = parseDecimal(String(given.get(axis)));
        if (value === undefined) throw new InputError(`${fileName}: ${axis} of ${child} must be a number`);
        return value;
      });
      return [{ parent, child, pose: fromXyzRpy(vectorAt(values, 0), vectorAt(values, 3)) }];
    }),
  );
}

const numbersOf = (pose: Pose): string[] =>
  [...translationOf(pose), ...rpyOf(pose)].map((value) => value.toFixed(6).replace(/^-(?=[0.]*$)/, ''));

/** A name that YAML 1.1 could take for anything but text is quoted. */
const keyText = (name: string): string =>
  /^[a-z][\w/]*$/i.test(name) && !/^(y|n|yes|no|on|off|true|false|null)$/i.test(name) ? name : JSON.stringify(name);

function entryLines({ child, pose }: AutowareEntry, indent: string): string {
  const fields = numbersOf(pose).map((value, i) => `${indent}${indent}${AXES[i]}: ${value}\n`);
  return `${indent}${keyText(child)}:\n${fields.join('')}`;
}

/** A file of one entry, to paste from. */
export const formatAutowareEntry = (entry: AutowareEntry): string =>
  `${keyText(entry.parent)}:\n${entryLines(entry, '  ')}`;

const pairIn = (map: unknown, key: string): Pair | undefined =>
  isMap(map) ? map.items.find((item) => isScalar(item.key) && String(item.key.value) === key) : undefined;

function replaced(node: unknown, text: string): Splice[] {
  return isNode(node) && node.range ? [{ start: node.range[0], end: node.range[1], text }] : [];
}

/** Before the first entry, where no comment can be parted from what it is about. */
function inserted(text: string, parentKey: unknown, children: YAMLMap, entry: AutowareEntry): Splice[] {
  if (!isNode(parentKey) || !parentKey.range || !children.range) return [];
  const firstKey = children.range[0];
  const indent = text.slice(text.lastIndexOf('\n', firstKey) + 1, firstKey);
  const start = text.indexOf('\n', parentKey.range[1]) + 1;
  return [{ start, end: start, text: entryLines(entry, indent) }];
}

function splicesFor(text: string, entry: AutowareEntry, fileName: string): Splice[] {
  const parent = pairIn(parseYamlDocument(text, fileName).contents, entry.parent);
  if (!isMap(parent?.value)) return [];
  const fields = pairIn(parent.value, entry.child)?.value;
  if (!fields) return inserted(text, parent.key, parent.value, entry);
  const numbers = numbersOf(entry.pose);
  if (isMap(fields)) return AXES.flatMap((axis, i) => replaced(pairIn(fields, axis)?.value, numbers[i]));
  return replaced(fields, `{ ${AXES.map((axis, i) => `${axis}: ${numbers[i]}`).join(', ')} }`);
}

/** Changes the entry's six numbers, or adds it, and leaves every other character as it was. */
export function updateAutowareEntry(text: string, entry: AutowareEntry, fileName: string): string {
  const updated = splicesFor(text, entry, fileName)
    .sort((a, b) => b.start - a.start)
    .reduce((whole, splice) => whole.slice(0, splice.start) + splice.text + whole.slice(splice.end), text);
  const isIt = ({ parent, child }: AutowareEntry): boolean => parent === entry.parent && child === entry.child;
  const others = (entries: AutowareEntry[]): string => JSON.stringify(entries.filter((each) => !isIt(each)));
  try {
    const after = readAutowareEntries(updated, fileName);
    const written = after.find(isIt)?.pose.every((value, i) => Math.abs(value - entry.pose[i]) < 1e-5);
    if (written && others(after) === others(readAutowareEntries(text, fileName))) return updated;
  } catch {
    // The same advice serves.
  }
  throw new InputError(
    `${fileName}: ${entry.child} cannot be changed without changing other entries. Write it out as six lines, with no anchor or merge.`,
  );
}
