import { quantity } from '../../shared/kinematic-review';
import { keyOf, sigmasOf, sigmaText, signed, type Change } from '../../shared/quantities';
import { table } from './text';

/** Axes that are defined and not measured are left out. */
export function changeLines(changes: readonly Change[], [from, to]: readonly string[]): string[] {
  const rows = changes
    .filter(({ group, sigma }) => sigma !== 0 || !group)
    .map((each) => [
      keyOf(each),
      quantity(each.from, each.unit),
      quantity(each.to, each.unit),
      signed(each.change, each.unit),
      sigmaText(each),
      sigmasOf(each)?.toFixed(1) ?? '',
    ]);
  return rows.length ? table([['', from, to, 'change', '1 sigma', 'sigmas'], ...rows]) : [];
}
