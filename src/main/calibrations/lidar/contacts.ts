import { withTranslation, type Pose } from '../../../shared/pose';
import { ZERO } from '../../../shared/vector';
import { transformed } from '../../numerics/points';
import { FLAT_ROUGHNESS, Matcher } from '../../numerics/surface';
import type { Workspace } from '../../numerics/workspace';
import type { ViewPair } from './view';

/**
 * Where two lidars see the same surface, in the target's axes. Each contact is its lever from the source's origin,
 * the target's normal, the source's normal, and the gap between the two.
 */
export type Contacts = Float64Array;
export const CONTACT = { length: 10, lever: 0, targetNormal: 3, sourceNormal: 6, gap: 9 };

/** A normal nearly square to the ray is more likely that of one scan line than of a surface. */
const LEAST_INCIDENCE = 0.06;

/** With `flatOnly`, keeps the contacts whose direction can be trusted. */
export function findContacts(
  workspace: Workspace,
  pairs: readonly ViewPair[],
  T_target_source: Pose,
  levels: readonly number[],
  flatOnly: boolean,
): Contacts {
  const R = withTranslation(T_target_source, ZERO);
  const [tx, ty, tz] = [T_target_source[3], T_target_source[7], T_target_source[11]];
  const surfaces = pairs.flatMap(({ target, source }) =>
    levels.map((level) => [target.levels[level], source.levels[level]]),
  );
  const contacts = new Float64Array(CONTACT.length * surfaces.reduce((total, [, source]) => total + source.count, 0));
  let end = 0;
  for (const [target, source] of surfaces) {
    workspace.scoped(() => {
      const matcher = new Matcher(workspace, target, source).match(T_target_source, 2 * target.voxelM);
      const [levers, turned] = [transformed(workspace, source.points, R), transformed(workspace, source.normals, R)];
      const { points, normals } = target;
      for (let i = 0, at = 0; i < source.count; i++, at += 4) {
        const m = matcher.offsetOf(i);
        if (m < 0 || (flatOnly && Math.max(normals[m + 3], turned[at + 3]) > FLAT_ROUGHNESS)) continue;
        const x = levers[at],
          y = levers[at + 1],
          z = levers[at + 2],
          nx = normals[m],
          ny = normals[m + 1],
          nz = normals[m + 2];
        const gapM = nx * (x + tx - points[m]) + ny * (y + ty - points[m + 1]) + nz * (z + tz - points[m + 2]);
        const agreement = nx * turned[at] + ny * turned[at + 1] + nz * turned[at + 2];
        if (Math.abs(gapM) > 0.5 * target.voxelM || Math.abs(agreement) < (flatOnly ? 0.95 : 0.8)) continue;
        if (flatOnly && (nx * x + ny * y + nz * z) ** 2 < LEAST_INCIDENCE ** 2 * (x * x + y * y + z * z)) continue;
        for (let axis = 0; axis < 3; axis++) {
          contacts[end + CONTACT.lever + axis] = levers[at + axis];
          contacts[end + CONTACT.targetNormal + axis] = normals[m + axis];
          contacts[end + CONTACT.sourceNormal + axis] = Math.sign(agreement) * turned[at + axis];
        }
        contacts[end + CONTACT.gap] = gapM;
        end += CONTACT.length;
      }
    });
  }
  return contacts.subarray(0, end);
}

/** Writes how a contact's gap changes with a step of the source: along the axes, then about them. */
export function sensitivityAt(contacts: Contacts, at: number, normalAt: number, out: Float64Array): void {
  const x = contacts[at],
    y = contacts[at + 1],
    z = contacts[at + 2];
  const nx = (out[0] = contacts[at + normalAt]),
    ny = (out[1] = contacts[at + normalAt + 1]),
    nz = (out[2] = contacts[at + normalAt + 2]);
  out[3] = y * nz - z * ny;
  out[4] = z * nx - x * nz;
  out[5] = x * ny - y * nx;
}

/** Splits the sphere into 54 sectors. Errors within one are taken to be correlated, as a bent wall's would be. */
export function sectorOf(x: number, y: number, z: number): number {
  const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z), 1e-9);
  const face = largest === Math.abs(x) ? 0 : largest === Math.abs(y) ? 1 : 2;
  const third = (value: number): number => Math.min(2, Math.floor(1.5 * (value / largest + 1)));
  return (
    27 * Number((face === 0 ? x : face === 1 ? y : z) < 0) +
    9 * face +
    3 * third(face === 0 ? y : x) +
    third(face === 2 ? y : z)
  );
}
export const SECTORS = 54;
