import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf } from '../../../shared/errors';
import type { Mesh } from '../../../shared/solid';
import type { Geometry, Robot } from '../../robot/model';
import type { Part } from '../../robot/parts';
import { readMesh } from '../meshes/read';
import { foldersAbove, Packages } from './packages';
import type { Description } from './read';

type Places = Pick<Description, 'folder' | 'packages'>;
type Kind = 'collision' | 'visual';

const digest = (data: string | Uint8Array): string => createHash('sha1').update(data).digest('hex').slice(0, 12);

/** Where a project keeps its copy of a mesh, beside the description. Two meshes may share a file name. */
export const storedMeshPath = (filename: string): string =>
  `meshes/${digest(filename).slice(0, 8)}-${filename
    .replace(/^.*[/\\]/, '')
    .replace(/[^\w.-]/g, '_')
    .slice(-80)}`;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function candidates(filename: string, { folder }: Places, packages: Packages): (() => string | undefined)[] {
  const [, name, inside] = /^(?:package|model):\/\/([^/]+)\/(.*)$/.exec(filename) ?? [];
  const path = (inside ?? filename.replace(/^file:\/\//, '')).replaceAll('\\', '/');
  const inPackage = (): string | undefined => {
    const root = packages.find(name);
    return root && join(root, path);
  };
  return [
    () => folder && join(folder, storedMeshPath(filename)),
    name ? inPackage : () => resolve(folder ?? '/', path),
    // A package that was unpacked under another name, or a path relative to the package.
    ...(folder ? foldersAbove(folder).slice(0, 3) : []).map((above) => () => join(above, path)),
  ];
}

/** The file behind each mesh that the links name. Undefined where there is none. Nothing is fetched from a network. */
export function locateMeshes(robot: Robot, places: Places): Map<string, string | undefined> {
  const packages = new Packages(places.folder, places.packages);
  const shapes = robot.links.flatMap((link) => [...link.collision, ...link.visual]).map(({ shape }) => shape);
  const filenames = new Set(shapes.flatMap((shape) => (shape.kind === 'mesh' ? shape.filename : [])));
  const locate = (filename: string): string | undefined => {
    for (const candidate of candidates(filename, places, packages)) {
      const path = candidate();
      if (path && isFile(path)) return path;
    }
    return undefined;
  };
  return new Map([...filenames].map((filename) => [filename, locate(filename)]));
}

async function scaledMesh(path: string, scale: readonly number[]): Promise<Mesh> {
  const triangles = await readMesh(path);
  for (let i = 0; i < triangles.length; i++) triangles[i] *= scale[i % 3];
  return { kind: 'mesh', id: digest(new Uint8Array(triangles.buffer)), triangles };
}

export interface LoadedParts {
  parts: Part[];
  /** One line for each mesh that is missing or damaged. */
  problems: string[];
}

/** Each link's shapes of the first of `kinds` that gives it any. A mesh that cannot be had is named and left out. */
export async function loadParts(robot: Robot, places: Places, kinds: readonly Kind[]): Promise<LoadedParts> {
  const paths = locateMeshes(robot, places);
  const meshes = new Map<string, Promise<Mesh>>();
  const problems = new Set<string>();
  const shapeOf = async ({ shape }: Geometry): Promise<Part['shape'] | undefined> => {
    if (shape.kind !== 'mesh') return shape;
    const [path, key] = [paths.get(shape.filename), `${shape.scale} ${shape.filename}`];
    if (!path) return void problems.add(`The mesh ${shape.filename} is not found.`);
    if (!meshes.has(key)) meshes.set(key, scaledMesh(path, shape.scale));
    return meshes.get(key)?.catch((error: unknown) => void problems.add(`${messageOf(error)}.`));
  };
  const parts: Part[] = [];
  for (const link of robot.links) {
    for (const kind of kinds) {
      for (const [index, geometry] of link[kind].entries()) {
        const shape = await shapeOf(geometry);
        if (shape) parts.push({ link: link.name, index, name: geometry.name, origin: geometry.origin, shape });
      }
      if (parts.at(-1)?.link === link.name) break;
    }
  }
  return { parts, problems: [...problems] };
}
