import { quantity, type Unit } from '../../../shared/kinematic-review';

export const unitOf = (kind: string): Unit => (kind === 'camera' ? 'px' : 'm');
export const shown = (value: number | undefined, unit: Unit): string =>
  value === undefined ? '' : quantity(value, unit).replace('-', '−');
