import { quantity } from '../../shared/kinematic-review';
import { isDefined, sigmasOf, sigmaText, signed, type Change } from '../../shared/quantities';
import { table } from './text';

/** Axes that are defined and not measured are left out. */
export function changeLines(changes: readonly Change[], [from, to]: readonly string[]): string[] {
  const measured = changes.filter((each) => !isDefined(each));
  const rows = measured.flatMap((each, index) => [
    ...(each.group === measured[index - 1]?.group ? [] : [[each.group, from, to, 'change', '1 sigma', 'sigmas']]),
    [
      each.name,
      quantity(each.from, each.unit),
      quantity(each.to, each.unit),
      signed(each.change, each.unit),
      sigmaText(each),
      sigmasOf(each)?.toFixed(1) ?? '',
    ],
  ]);
  return table(rows);
}
