import { dirname, resolve, sep } from 'node:path';
import { InputError, messageOf } from '../../../shared/errors';
import { usesXacro } from '../../robot/urdf';
import { parseXml, type Element } from '../../robot/xml';
import { readTextFile } from '../text';
import { Packages } from './packages';

/** Plain URDF, and where its meshes are looked for. It can be sent to a worker. */
export interface Description {
  text: string;
  /** What messages call it. */
  fileName: string;
  /** Relative mesh paths start here, and packages are looked for around it. */
  folder?: string;
  /** Folders by package name. */
  packages?: Record<string, string>;
}

export interface DescriptionOptions {
  packages?: Record<string, string>;
  /** Values for a xacro's arguments. */
  args?: Record<string, string>;
}

/** `$(find)` gives a folder of this machine, which would mean nothing on the robot. */
function nameByPackage(root: Element, folders: Record<string, string>): void {
  const longestFirst = Object.entries(folders).sort(([, a], [, b]) => b.length - a.length);
  for (const element of Array.from(root.getElementsByTagName('*'))) {
    const path = element.getAttribute('filename')?.replace(/^file:\/\//, '');
    const [name, folder] =
      longestFirst.find(([, each]) => path?.startsWith(`${each}/`) || path?.startsWith(each + sep)) ?? [];
    if (path && folder) element.setAttribute('filename', `package://${name}${path.slice(folder.length)}`);
  }
}

/** Reads a URDF as it is, or a xacro as the URDF that it stands for. */
export async function readDescription(path: string, options: DescriptionOptions = {}): Promise<Description> {
  const text = await readTextFile(path);
  const folder = dirname(resolve(path));
  const packages = new Packages(folder, options.packages);
  const find = (name: string): string => {
    const found = packages.find(name);
    if (!found) throw new Error(`the package "${name}" is not found; put it beside this one, or name its folder`);
    return found;
  };
  try {
    const root = parseXml(text);
    if (!usesXacro(root)) return { text, fileName: path, folder, packages: packages.folders() };
    const expanded = (await import('../xacro/expand')).expandXacro(root, path, options.args ?? {}, find);
    nameByPackage(expanded, packages.folders());
    return {
      text: `<?xml version="1.0"?>\n${expanded.toString()}\n`,
      fileName: path,
      folder,
      packages: packages.folders(),
    };
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${path}: ${messageOf(error)}`, { cause: error });
  }
}
