import { InputError, messageOf } from '../../shared/errors';
import { fromXyzRpy, type Pose } from '../../shared/pose';
import { norm, normalize, vectorAt, ZERO, type Vec3 } from '../../shared/vector';
import { JOINT_TYPES, jointsFromRoot, type Geometry, type Joint, type Link, type Robot } from './model';
import { frameName } from './transform-tree';
import { childNamed, childrenNamed, parseXml, type Element } from './xml';

const X_AXIS: Vec3 = [1, 0, 0];
/** Attributes in which an unexpanded xacro expression would change the robot. */
const MODEL_ATTRIBUTES = ['name', 'link', 'xyz', 'rpy', 'size', 'radius', 'length', 'lower', 'upper'];

function fail(element: Element, problem: string): never {
  throw new Error(`line ${element.lineNumber}: <${element.nodeName}> ${problem}`);
}

function required(element: Element, attribute: string): string {
  return element.getAttribute(attribute)?.trim() || fail(element, `has no ${attribute}`);
}

function numbers(element: Element, attribute: string, count: number): number[] {
  const text = required(element, attribute);
  const values = text.split(/\s+/).map((word) => (/^0[xob]/i.test(word) ? NaN : Number(word)));
  if (values.length === count && values.every(Number.isFinite)) return values;
  const expected = count === 1 ? 'a number' : `${count} numbers with spaces between them`;
  return fail(element, `has ${attribute}="${text.slice(0, 60)}"; expected ${expected}, with a point as decimal mark`);
}

function vector(element: Element | undefined, attribute: string, fallback: Vec3): Vec3 {
  return element?.getAttribute(attribute)?.trim() ? vectorAt(numbers(element, attribute, 3), 0) : fallback;
}

function scalar(element: Element, attribute: string, fallback?: number): number {
  return fallback === undefined || element.getAttribute(attribute)?.trim()
    ? numbers(element, attribute, 1)[0]
    : fallback;
}

function originOf(element: Element): Pose {
  const origin = childNamed(element, 'origin');
  return fromXyzRpy(vector(origin, 'xyz', ZERO), vector(origin, 'rpy', ZERO));
}

function shapeOf(element: Element | undefined): Geometry['shape'] | undefined {
  switch (element?.nodeName) {
    case 'box':
      return { kind: 'box', size: vectorAt(numbers(element, 'size', 3), 0) };
    case 'cylinder':
      return { kind: 'cylinder', radius: scalar(element, 'radius'), length: scalar(element, 'length') };
    case 'sphere':
      return { kind: 'sphere', radius: scalar(element, 'radius') };
    case 'mesh':
      return {
        kind: 'mesh',
        filename: element.getAttribute('filename') ?? '',
        scale: vector(element, 'scale', [1, 1, 1]),
      };
    default:
      return undefined;
  }
}

function readLink(element: Element): Link {
  const geometries = (kind: string): Geometry[] =>
    childrenNamed(element, kind).flatMap((part) => {
      const shape = shapeOf(childNamed(childNamed(part, 'geometry')));
      return shape ? [{ name: part.getAttribute('name') || undefined, origin: originOf(part), shape }] : [];
    });
  return {
    name: frameName(required(element, 'name')),
    visual: geometries('visual'),
    collision: geometries('collision'),
  };
}

function readJoint(element: Element): Joint {
  const name = required(element, 'name');
  const typeName = required(element, 'type');
  const type = JOINT_TYPES.find((known) => known === typeName.toLowerCase());
  if (!type) fail(element, `"${name}" has the unknown type "${typeName}"`);
  const [parent, child] = ['parent', 'child'].map((end) =>
    frameName(required(childNamed(element, end) ?? fail(element, `"${name}" has no ${end}`), 'link')),
  );
  // Exporters give fixed joints a zero axis.
  const axis = type === 'fixed' || type === 'floating' ? X_AXIS : vector(childNamed(element, 'axis'), 'xyz', X_AXIS);
  if (norm(axis) === 0) fail(element, `"${name}" moves about a zero axis`);
  const joint: Joint = { name, type, parent, child, origin: originOf(element), axis: normalize(axis) };
  const [limit, mimic] = [childNamed(element, 'limit'), childNamed(element, 'mimic')];
  if (limit && (type === 'revolute' || type === 'prismatic')) {
    joint.limit = { lower: scalar(limit, 'lower', 0), upper: scalar(limit, 'upper', 0) };
  }
  if (mimic) {
    const [multiplier, offset] = [scalar(mimic, 'multiplier', 1), scalar(mimic, 'offset', 0)];
    joint.mimic = { joint: required(mimic, 'joint'), multiplier, offset };
  }
  return joint;
}

export function usesXacro(element: Element): boolean {
  if (element.nodeName.startsWith('xacro:')) return true;
  const hasExpression = MODEL_ATTRIBUTES.some((name) => /\$[{(]/.test(element.getAttribute(name) ?? ''));
  return hasExpression || childrenNamed(element).some((child) => child.nodeName !== 'gazebo' && usesXacro(child));
}

function uniqueNames(names: string[], complaint: string): Set<string> {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw new Error(`${complaint} "${name}"`);
    seen.add(name);
  }
  return seen;
}

function findRoot(links: Link[], joints: Joint[]): string {
  if (links.length === 0) throw new Error('describes no links');
  const names = uniqueNames(
    links.map((link) => link.name),
    'two links are named',
  );
  uniqueNames(
    joints.map((joint) => joint.name),
    'two joints are named',
  );
  const children = uniqueNames(
    joints.map((joint) => joint.child),
    'two joints have the child',
  );
  for (const joint of joints) {
    const unknown = [joint.parent, joint.child].find((name) => !names.has(name));
    if (unknown !== undefined) throw new Error(`the joint "${joint.name}" names the missing link "${unknown}"`);
  }
  const [root, secondRoot] = [...names].filter((name) => !children.has(name));
  if (secondRoot !== undefined) throw new Error(`no joint connects the links "${root}" and "${secondRoot}"`);
  if (jointsFromRoot({ root, joints }).length < joints.length) throw new Error('its joints form a loop');
  return root;
}

/** A sensor kit's description hangs from one link that the vehicle's description declares. */
function withMountingLink(links: Link[], joints: Joint[]): Link[] {
  const declared = new Set(links.map((link) => link.name));
  const children = new Set(joints.map((joint) => joint.child));
  const name = joints.find((joint) => !declared.has(joint.parent))?.parent;
  const lacksRoot = links.every((link) => children.has(link.name));
  return name !== undefined && lacksRoot ? [{ name, visual: [], collision: [] }, ...links] : links;
}

/** Reads plain URDF. Meshes are named, not loaded. */
export function parseUrdf(text: string, fileName: string): Robot {
  try {
    const element = parseXml(text);
    if (element.nodeName !== 'robot')
      throw new Error(`is not a URDF: it starts with <${element.nodeName}>, not <robot>`);
    if (usesXacro(element)) {
      throw new Error('is a xacro file; expand it to plain URDF first (xacro robot.xacro > robot.urdf)');
    }
    const joints = childrenNamed(element, 'joint').map(readJoint);
    const links = withMountingLink(childrenNamed(element, 'link').map(readLink), joints);
    return { name: element.getAttribute('name') ?? '', root: findRoot(links, joints), links, joints };
  } catch (error) {
    throw new InputError(`${fileName}: ${messageOf(error)}`);
  }
}
