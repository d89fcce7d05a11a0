// Reading a robot's files takes a tenth of a second or more, so the window does it in a worker.
import type { KinematicConfig } from '../../shared/kinematic-config';
import type { DescriptionOptions } from '../formats/description/read';
import type { Packages } from '../formats/kinematic/launch';

/** Plain URDF, and by their place in a project the mesh files that were found. */
export async function readUrdf(input: {
  path: string;
  options?: DescriptionOptions;
}): Promise<{ text: string; meshes: Map<string, string> }> {
  const { locateMeshes, storedMeshPath } = await import('../formats/description/meshes');
  const description = await (await import('../formats/description/read')).readDescription(input.path, input.options);
  const robot = (await import('../robot/urdf')).parseUrdf(description.text, input.path);
  const found = [...locateMeshes(robot, description)].flatMap(([filename, file]) =>
    file ? [[storedMeshPath(filename), file] as const] : [],
  );
  return { text: description.text, meshes: new Map(found) };
}

export async function readLaunch(input: {
  path: string;
  packages: Packages;
}): Promise<KinematicConfig | { missingPackage: string }> {
  const { readKinematicConfig } = await import('../formats/kinematic/config');
  const { MissingPackage } = await import('../formats/kinematic/launch');
  return readKinematicConfig(input.path, input.packages).catch((error: unknown) => {
    if (error instanceof MissingPackage) return { missingPackage: error.packageName };
    throw error;
  });
}
