import { basename } from 'node:path';
import { InputError } from '../../../shared/errors';
import { DH_COLUMNS, SIX, type Mask } from '../../../shared/kinematic-config';
import type { Finding } from '../../../shared/result';
import { isTree, type Part } from './tree';

const isSet = (flag: unknown): boolean => flag === true || Number(flag) === 1;
const isFlag = (flag: unknown): boolean => typeof flag !== 'object' && [0, 1].includes(Number(flag));

/** The parameter that a flag stands for, after its owner's name. */
function suffixOf(key: string, place: number, isList: boolean): string {
  if (key === '') return SIX[place];
  if (key === 'dh') return `${Math.floor(place / 4)}.${DH_COLUMNS[place % 4]}`;
  if (!isList) return key;
  return key === 'gearing' ? `${place}.gearing` : `${key}.${SIX[place]}`;
}

/** The names that a free file sets to 1, and its entries, which can be checked only against the robot. */
export function readFree({ data, file }: Part, findings: Finding[]): { free: string[]; masks: Mask[] } {
  const entriesOf = (value: unknown, what: string): [string, unknown][] => {
    if (value === null || value === undefined || isTree(value)) return Object.entries(value ?? {});
    throw new InputError(`${file}: ${what} must be a map of names`);
  };
  const warn = (code: string, what: string, advice: string): number =>
    findings.push({ code, severity: 'warning', message: `${basename(file)}: ${what}.`, advice });
  const fourWide = (owner: string, row: unknown, index: number): unknown[] => {
    const flags = [row].flat();
    const what = `row ${index} of ${owner}.dh has ${flags.length} flags`;
    if (flags.length !== 4) warn('mask-length', what, 'Give it four: theta, alpha, a and d.');
    return DH_COLUMNS.map((_, column) => flags[column] ?? 0);
  };

  const [free, masks]: [string[], Mask[]] = [[], []];
  for (const [section, owners] of entriesOf(data, 'its content')) {
    for (const [owner, entry] of entriesOf(owners, section)) {
      for (const [key, value] of Array.isArray(entry) ? [['', entry] as const] : entriesOf(entry, owner)) {
        const list: unknown[] = Array.isArray(value) ? value : [value];
        const flags = key === 'dh' ? list.flatMap((row, index) => fourWide(owner, row, index)) : list;
        masks.push({ file: basename(file), section, owner, key, length: list.length });
        if (!flags.every(isFlag)) {
          warn('mask-flag', `${owner} has a flag that is neither 0 nor 1, which frees nothing`, 'Write 1 to free it.');
        }
        const isList = Array.isArray(value) && section !== 'tilting_lasers' ? true : key.endsWith('_joint');
        free.push(...flags.flatMap((flag, place) => (isSet(flag) ? `${owner}.${suffixOf(key, place, isList)}` : [])));
      }
    }
  }
  return { free, masks };
}
