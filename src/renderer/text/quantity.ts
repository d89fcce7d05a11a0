import { quantity, type Unit } from '../../shared/kinematic-review';
import { signed } from '../../shared/quantities';

const typeset = (text: string): string => text.replace(/^-/, '−').replace(' ', '\u00a0');

export const valueText = (value: number, unit: Unit): string => typeset(quantity(value, unit));
export const changeText = (change: number, unit: Unit): string => typeset(signed(change, unit));
export const optionalText = (value: number | undefined, unit: Unit): string =>
  value === undefined ? '' : valueText(value, unit);
