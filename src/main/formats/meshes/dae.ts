import {
  compose,
  fromRotationVector,
  fromTranslation,
  IDENTITY,
  transformPoint,
  type Pose,
} from '../../../shared/pose';
import { DEGREE, normalize, scale, vectorAt } from '../../../shared/vector';
import { childNamed, childrenNamed, parseXml, type Element } from '../../robot/xml';

const MAX_CHARACTERS = 128_000_000;
const MAX_NODES = 100_000;
const MAX_NUMBERS = 9 * 3_000_000;
const MAX_DEPTH = 100;

const numbersIn = (element: Element | undefined): number[] =>
  element?.textContent?.match(/\S+/g)?.map((word) => Number(word.replace(',', '.'))) ?? [];

const scaling = ([x, y, z]: number[]): Pose => [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1];

/** Affine rather than rigid, which `compose` and `transformPoint` handle alike. */
function transformOf(element: Element): Pose {
  if (!['matrix', 'translate', 'scale', 'rotate'].includes(element.nodeName)) return IDENTITY;
  const values = numbersIn(element);
  if (element.nodeName === 'matrix') return values;
  if (element.nodeName === 'scale') return scaling(values);
  if (element.nodeName === 'translate') return fromTranslation(vectorAt(values, 0));
  return values[3] ? fromRotationVector(scale(normalize(vectorAt(values, 0)), values[3] * DEGREE)) : IDENTITY;
}

/** The vertex numbers of a primitive's triangles, three by three. */
function cornersOf(primitive: Element): number[] {
  const inputs = childrenNamed(primitive, 'input');
  const offsetOf = (input?: Element): number => Number(input?.getAttribute('offset') ?? 0);
  const stride = 1 + inputs.reduce((most, input) => Math.max(most, offsetOf(input)), 0);
  const offset = offsetOf(inputs.find((input) => input.getAttribute('semantic') === 'VERTEX'));
  const lists = childrenNamed(primitive, 'p').map((p) => numbersIn(p).filter((_, index) => index % stride === offset));
  if (primitive.nodeName === 'triangles') return lists.flat();
  let next = 0;
  const polygons =
    primitive.nodeName === 'polylist'
      ? numbersIn(childNamed(primitive, 'vcount')).map((count) => (lists[0] ?? []).slice(next, (next += count)))
      : lists;
  const isStrip = primitive.nodeName === 'tristrips';
  return polygons.flatMap((ring) => ring.slice(2).flatMap((last, i) => [ring[isStrip ? i : 0], ring[i + 1], last]));
}

class Scene {
  readonly values: number[] = [];
  readonly #byId = new Map<string, Element>();
  #nodes = 0;

  constructor(root: Element) {
    for (const element of Array.from(root.getElementsByTagName('*'))) {
      // Some exporters give a node the id of its geometry.
      this.#byId.set(`${element.nodeName}#${element.getAttribute('id')}`, element);
    }
  }

  target(kind: string, reference: Element | undefined, attribute = 'url'): Element | undefined {
    return this.#byId.get(`${kind}${reference?.getAttribute(attribute)}`);
  }

  addNode(node: Element | undefined, parent: Pose, depth = 0): void {
    if (++this.#nodes > MAX_NODES || depth > MAX_DEPTH) throw new Error('has a scene that repeats without end');
    const children = childrenNamed(node);
    const pose = children.reduce((sofar, child) => compose(sofar, transformOf(child)), parent);
    for (const child of children) {
      if (child.nodeName === 'node') this.addNode(child, pose, depth + 1);
      if (child.nodeName === 'instance_node') this.addNode(this.target('node', child), pose, depth + 1);
      if (child.nodeName === 'instance_geometry')
        this.#addMesh(childNamed(this.target('geometry', child), 'mesh'), pose);
    }
  }

  #addMesh(mesh: Element | undefined, pose: Pose): void {
    const inputs = childrenNamed(childNamed(mesh, 'vertices'), 'input');
    const position = inputs.find((input) => input.getAttribute('semantic') === 'POSITION');
    const xyz = numbersIn(childNamed(this.target('source', position, 'source'), 'float_array'));
    for (const primitive of childrenNamed(mesh).filter(({ nodeName }) => /^(tri|poly)/.test(nodeName))) {
      const corners = cornersOf(primitive);
      if (corners.length % 3 !== 0) throw new Error('has a triangle that lacks a corner');
      if (this.values.length + 3 * corners.length > MAX_NUMBERS) throw new Error('has over 3 million triangles');
      for (const corner of corners) this.values.push(...transformPoint(pose, vectorAt(xyz, 3 * corner)));
    }
  }
}

/** COLLADA's triangles in metres. As in RViz and MoveIt, the unit is honoured and the up axis is not. */
export function parseDae(text: string): Float32Array {
  // MeshLab writes names such as "<STL_BINARY>" into attributes unescaped, and ROS reads those files.
  const root = parseXml(
    text.replace(/="[^"<\n]{0,200}<[^"\n]{0,200}"(?=[\s/>])/g, (value) => value.replace(/[<>]/g, '_')),
    MAX_CHARACTERS,
  );
  if (root.nodeName !== 'COLLADA') throw new Error('is not a COLLADA file');
  const metres = Number(childNamed(childNamed(root, 'asset'), 'unit')?.getAttribute('meter')?.replace(',', '.') ?? 1);
  const scene = new Scene(root);
  const chosen = scene.target('visual_scene', childNamed(childNamed(root, 'scene'), 'instance_visual_scene'));
  scene.addNode(chosen ?? childNamed(childNamed(root, 'library_visual_scenes')), scaling([metres, metres, metres]));
  return Float32Array.from(scene.values);
}
