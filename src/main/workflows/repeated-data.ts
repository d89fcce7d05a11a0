import { realpath, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Finding } from '../../shared/result';
import type { Take } from '../../shared/source';
import { sha256OfFile } from '../project/files';

/** Only files of one size are read. A folder is the same as itself alone. */
async function holdSameData(a: string, b: string): Promise<boolean> {
  if ((await realpath(a)) === (await realpath(b))) return true;
  const [first, second] = [await stat(a), await stat(b)];
  if (!first.isFile() || !second.isFile() || first.size !== second.size) return false;
  return (await sha256OfFile(a)) === (await sha256OfFile(b));
}

function findingOf(a: string, b: string, validates: boolean): Finding {
  const same = a === b ? `${basename(a)} is given twice` : `${basename(a)} and ${basename(b)} hold the same data`;
  return validates
    ? {
        code: 'same-data',
        severity: 'note',
        message: `${same}, so the validation only repeats the fit.`,
        advice: 'Validate on samples that were taken apart from the others.',
      }
    : {
        code: 'same-data',
        severity: 'warning',
        message: `${same}, so the answer looks more certain than it is.`,
        advice: 'Leave one of them out.',
      };
}

/** Names each take that repeats an earlier one. */
export async function repeatedData(takes: readonly Take[], validateLast: boolean): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [index, { source, span }] of takes.entries()) {
    for (const earlier of takes.slice(0, index)) {
      if (!('path' in source && 'path' in earlier.source && isDeepStrictEqual(span, earlier.span))) continue;
      if (!(await holdSameData(earlier.source.path, source.path))) continue;
      findings.push(findingOf(earlier.source.path, source.path, validateLast && index === takes.length - 1));
      break;
    }
  }
  return findings;
}
