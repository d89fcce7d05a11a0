// The PR2 estimator's own output layouts.
import { DH_COLUMNS, SHIFTS, SIX, SPACINGS, type DhSystem, type Geometry } from '../../../shared/kinematic-config';
import type { SparseMatrix } from '../../../shared/kinematic-review';
import { fromRotationVector, rpyOf } from '../../../shared/pose';
import { vectorAt } from '../../../shared/vector';
import { plainYaml, type Plain } from '../plain-yaml';

type Section = Record<string, Plain>;

/** A URDF-era file has roll, pitch and yaw in place of a transform's rotation vector. */
export const withRpy = (six: number[]): number[] => [
  ...six.slice(0, 3),
  ...rpyOf(fromRotationVector(vectorAt(six, 3))),
];

/** The whole system with its solved numbers, fit to be read again. `transforms` names those to write. */
export function systemYaml(
  geometry: Geometry,
  transforms: readonly string[],
  valueOf: (name: string) => number,
): string {
  const each = <Entry extends object>(
    entries: Record<string, Entry>,
    solved: (id: string, entry: Entry) => Section,
  ): Section =>
    Object.fromEntries(
      Object.entries(entries).map(([id, entry]) => [id, { ...entry, ...solved(id, entry) } as Section]),
    );
  const keyed = (id: string, keys: readonly string[]): Section =>
    Object.fromEntries(keys.map((key) => [key, valueOf(`${id}.${key}`)]));
  const six = (owner: string): number[] => SIX.map((axis) => valueOf(`${owner}.${axis}`));
  const gearing = (id: string, entry: { gearing: number[] }): Section => ({
    gearing: entry.gearing.map((_, joint) => valueOf(`${id}.${joint}.gearing`)),
  });
  const cameras = (entries: DhSystem['rectified_cams']): Section => each(entries, (id) => keyed(id, SHIFTS));
  const checkerboards = each(geometry.system.checkerboards, (id, { corners_x, corners_y }) => ({
    corners_x: BigInt(corners_x),
    corners_y: BigInt(corners_y),
    ...keyed(id, SPACINGS),
  }));

  if (geometry.era === 'dh') {
    const { dh_chains, tilting_lasers, rectified_cams } = geometry.system;
    const system = {
      checkerboards,
      dh_chains: each(dh_chains, (id, entry) => ({
        ...gearing(id, entry),
        dh: entry.dh.map((_, row) => DH_COLUMNS.map((column) => valueOf(`${id}.${row}.${column}`))),
      })),
      tilting_lasers: each(tilting_lasers, (id) => ({
        ...keyed(id, ['gearing']),
        before_joint: six(`${id}.before_joint`),
        after_joint: six(`${id}.after_joint`),
      })),
      rectified_cams: cameras(rectified_cams),
      transforms: Object.fromEntries(transforms.map((name) => [name, six(name)])),
    };
    return plainYaml(system, { sorted: true });
  }
  const { chains, tilting_lasers, rectified_cams } = geometry.system.sensors;
  const system = {
    ...geometry.system,
    checkerboards,
    sensors: {
      chains: each(chains, gearing),
      tilting_lasers: each(tilting_lasers, (id) => keyed(id, ['gearing'])),
      rectified_cams: cameras(rectified_cams),
    },
    transforms: Object.fromEntries(transforms.map((name) => [name, withRpy(six(name))])),
  };
  return plainYaml(system, { sorted: true });
}

/** C's `% 9.3f`. */
const cellText = (value: number): string => (value < 0 ? value.toFixed(3) : ` ${value.toFixed(3)}`).padStart(9);

/** One line at a time, since a thousand samples make 360 MB of it. */
export function* matrixLines({ size, cells }: SparseMatrix): Generator<string> {
  const rows = Array.from({ length: size }, (): [number, number][] => []);
  for (const line of cells.split('\n').filter(Boolean)) {
    const [row, column, value] = line.split(' ').map(Number);
    rows[row].push([column, value]);
    rows[column].push([row, value]);
  }
  for (const row of rows) {
    const words = Array<string>(size).fill(cellText(0));
    for (const [column, value] of row) words[column] = cellText(value);
    yield `${words.join(' ')}\n`;
  }
}
