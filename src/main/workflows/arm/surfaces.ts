// robot_calibration's error blocks that compare points with a surface: a given plane, another sensor's, or a mesh.
import type { Recipe, SurfaceBlock } from '../../../shared/arm-setup';
import { transformPoint } from '../../../shared/pose';
import type { Finding } from '../../../shared/result';
import { vectorAt, type Vec3 } from '../../../shared/vector';
import type { Mount, Surface } from '../../calibrations/arm/data';
import { finding } from '../../calibrations/arm/findings';
import { requireLink } from '../../calibrations/arm/chain';
import { loadParts } from '../../formats/description/meshes';
import type { Description } from '../../formats/description/read';
import { allOffsets, fitPlane } from '../../numerics/plane';
import type { Robot } from '../../robot/model';

/** Points that are no wider than this many times their thickness are a line or a lump. */
const LEAST_FLATNESS = 3;

export interface Meshes {
  byLink: Map<string, Surface>;
  findings: Finding[];
}

export const surfaceBlocks = ({ planes, surfaces = [] }: Recipe['steps'][number]): SurfaceBlock[] => [
  ...planes,
  ...surfaces,
];

/** The meshes that the blocks name, each in its link's frame. */
export async function loadMeshes(robot: Robot, recipe?: Recipe, urdf?: Description): Promise<Meshes> {
  const meshes: Meshes = { byLink: new Map(), findings: [] };
  const names = recipe?.steps.flatMap(surfaceBlocks).flatMap((block) => ('link' in block ? block.link : []));
  for (const name of new Set(names)) {
    const links = robot.links.filter((link) => link.name === requireLink(robot, name));
    const { parts, problems } = await loadParts({ ...robot, links }, urdf ?? { folder: undefined }, ['collision']);
    const corners = parts.flatMap(({ shape, origin }) => {
      const triangles = shape.kind === 'mesh' ? shape.triangles : [];
      return Array.from({ length: triangles.length / 3 }, (_, at) =>
        transformPoint(origin, vectorAt(triangles, 3 * at)),
      );
    });
    if (corners.length && !problems.length) {
      const { tangentPlanes } = await import('../../numerics/nearest-face');
      meshes.byLink.set(name, tangentPlanes(Float32Array.from(corners.flat())));
    } else {
      const message = `The points on ${name} are left out. ${problems[0] ?? 'It has no collision mesh.'}`;
      const advice = 'Give the URDF as a file, with its meshes beside it or in a package that you name.';
      meshes.findings.push(finding('no-mesh', 'warning', message, advice));
    }
  }
  return meshes;
}

function planeThrough(points: readonly Vec3[]): Surface | undefined {
  const records = Float32Array.from(points.flatMap((point) => [...point, 0]));
  const plane = fitPlane(records, allOffsets(records));
  return plane && plane.widthM > LEAST_FLATNESS * plane.thicknessM + 1e-3 ? () => plane : undefined;
}

/** `pointsOf` gives what a model observed in this sample. */
export function surfaceOf(
  block: SurfaceBlock,
  { baseLink, models }: Recipe,
  { byLink }: Meshes,
  pointsOf: (model: string) => Vec3[],
): Pick<Mount, 'name' | 'link'> & { surface?: Surface } {
  if ('link' in block) return { name: `${block.link}_mesh`, link: block.link, surface: byLink.get(block.link) };
  if ('other' in block)
    return {
      name: `${block.other}_plane`,
      link: models[block.other].frame,
      surface: planeThrough(pointsOf(block.other)),
    };
  const plane = { normal: vectorAt(block.plane, 0), offset: -block.plane[3] };
  return { name: 'plane', link: baseLink, surface: () => plane };
}
