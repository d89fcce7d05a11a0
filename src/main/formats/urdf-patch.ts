// Changes numbers in a URDF's own text, so that a diff shows the calibration and nothing else.
import { fromXyzRpy, poseError, rpyOf, translationOf, withTranslation, type Pose } from '../../shared/pose';
import { vectorAt, ZERO, type Vec3 } from '../../shared/vector';

const DECIMALS = 10;
const UNCHANGED = 1e-9;
const MARKUP = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(\/?)([\w:.-]+)((?:"[^"]*"|'[^']*'|[^<>"'])*)>/g;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** An element, and where its opening tag stands in the text. */
interface Tag {
  name: string;
  start: number;
  text: string;
  children: Tag[];
}

interface Edit {
  start: number;
  length: number;
  text: string;
}

function topLevelTags(text: string): Tag[] {
  const open: Tag[] = [{ name: '', start: 0, text: '', children: [] }];
  for (const { 0: whole, 1: closes, 2: name, index: start } of text.matchAll(MARKUP)) {
    if (closes && open.length > 1) open.pop();
    if (closes || !name) continue;
    const tag = { name, start, text: whole, children: [] };
    open[open.length - 1].children.push(tag);
    if (!whole.endsWith('/>')) open.push(tag);
  }
  return open[0].children[0]?.children ?? [];
}

const attributePattern = (name: string): RegExp => new RegExp(`(\\s${name}\\s*=\\s*)(["'])([^]*?)\\2`);
const attributeOf = (tag: string, name: string): string | undefined => attributePattern(name).exec(tag)?.[3];
const nameOf = ({ text }: Tag): string =>
  (attributeOf(text, 'name') ?? '').replace(/&(\w+);/g, (all, key: string) => ENTITIES[key] ?? all).trim();
const within = (tag: Tag, name: string): Tag[] =>
  tag.children.flatMap((child) => (child.name === name ? [child] : within(child, name)));

const numberText = (value: number): string =>
  value
    .toFixed(DECIMALS)
    .replace(/\.?0+$/, '')
    .replace(/^-0$/, '0');

function vectorOf(tag: string, name: string): Vec3 {
  const words = attributeOf(tag, name)?.trim();
  return words ? vectorAt(words.split(/\s+/).map(Number), 0) : ZERO;
}

function withVector(tag: string, name: string, values: Vec3): string {
  const old = vectorOf(tag, name);
  const isSame = (axis: number): boolean => Math.abs(values[axis] - old[axis]) < UNCHANGED;
  if ([0, 1, 2].every(isSame)) return tag;
  const given = attributeOf(tag, name);
  let axis = -1;
  const words = (given?.trim() ? given : '0 0 0').replace(/\S+/g, (word) =>
    isSame(++axis) ? word : numberText(values[axis]),
  );
  if (given === undefined) return tag.replace(/\s*\/?>$/, (end) => ` ${name}="${words}"${end}`);
  return tag.replace(attributePattern(name), (_, lead: string, quote: string) => lead + quote + words + quote);
}

/** Of the angles that give one rotation, those nearest to the old ones. */
function nearestRpy(pose: Pose, old: Vec3): Vec3 {
  if (poseError(fromXyzRpy(ZERO, old), withTranslation(pose, ZERO)).angleRad < UNCHANGED) return old;
  const [roll, pitch, yaw] = rpyOf(pose);
  const near = (rpy: number[]): Vec3 =>
    vectorAt(
      rpy.map((angle, axis) => angle - 2 * Math.PI * Math.round((angle - old[axis]) / (2 * Math.PI))),
      0,
    );
  const [first, second] = [near([roll, pitch, yaw]), near([roll + Math.PI, Math.PI - pitch, yaw + Math.PI])];
  const distance = (rpy: Vec3): number => Math.hypot(...rpy.map((angle, axis) => angle - old[axis]));
  return distance(second) < distance(first) ? second : first;
}

function originEdit(text: string, joint: Tag, pose: Pose): Edit[] {
  const origin = joint.children.find(({ name }) => name === 'origin');
  const old = origin?.text ?? '<origin/>';
  const patched = withVector(
    withVector(old, 'xyz', translationOf(pose)),
    'rpy',
    nearestRpy(pose, vectorOf(old, 'rpy')),
  );
  if (patched === old) return [];
  if (origin) return [{ start: origin.start, length: old.length, text: patched }];
  const start = joint.start + joint.text.length;
  return [{ start, length: 0, text: /^\s*/.exec(text.slice(start, start + 200))?.[0] + patched }];
}

/** True angle = gearing × reported angle, and reported = motor angle / reduction, so the reduction is divided. */
function reductionEdit(text: string, transmission: Tag, gearing: number): Edit[] {
  const reductions = within(transmission, 'mechanicalReduction');
  if (reductions.length !== 1) return [];
  const from = reductions[0].start + reductions[0].text.length;
  const [, space = '', word = ''] = /^(\s*)([^\s<]+)/.exec(text.slice(from, from + 200)) ?? [];
  if (!Number(word)) return [];
  return [{ start: from + space.length, length: word.length, text: numberText(Number(word) / gearing) }];
}

export interface UrdfChanges {
  /** By joint name, the new `T_parent_child` with the joint at zero. */
  origins: ReadonlyMap<string, Pose>;
  /** By joint name, the true motion for each unit that the joint reports. */
  gearings?: ReadonlyMap<string, number>;
}

/** `geared` are the joints whose gearing went into a transmission; a URDF has no other place for it. */
export function patchUrdf(text: string, { origins, gearings }: UrdfChanges): { text: string; geared: string[] } {
  const [edits, geared]: [Edit[], string[]] = [[], []];
  for (const tag of topLevelTags(text)) {
    const origin = tag.name === 'joint' ? origins.get(nameOf(tag)) : undefined;
    if (origin) edits.push(...originEdit(text, tag, origin));
    const driven = tag.name === 'transmission' ? within(tag, 'joint').map(nameOf) : [];
    const gearing = driven.length === 1 ? gearings?.get(driven[0]) : undefined;
    const edit = gearing ? reductionEdit(text, tag, gearing) : [];
    edits.push(...edit);
    if (edit.length) geared.push(driven[0]);
  }
  const patched = edits.reduceRight(
    (all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.start + edit.length),
    text,
  );
  return { text: patched, geared };
}

const escaped = (name: string): string => name.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Appends a link, and the fixed joint that carries it. */
export function addFixedLink(
  text: string,
  joint: { name: string; parent: string; child: string; origin: Pose },
): string {
  const [name, parent, child] = [joint.name, joint.parent, joint.child].map(escaped);
  const [xyz, rpy] = [translationOf(joint.origin), rpyOf(joint.origin)].map((values) =>
    values.map(numberText).join(' '),
  );
  const end = [...text.matchAll(MARKUP)].findLast(([, closes, tag]) => closes && tag === 'robot')?.index ?? text.length;
  return `${text.slice(0, end)}  <link name="${child}"/>
  <joint name="${name}" type="fixed">
    <parent link="${parent}"/>
    <child link="${child}"/>
    <origin xyz="${xyz}" rpy="${rpy}"/>
  </joint>
${text.slice(end)}`;
}
