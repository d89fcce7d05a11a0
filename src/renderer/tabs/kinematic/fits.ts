import type { Unit } from '../../../shared/kinematic-review';

export const unitOf = (kind: string): Unit => (kind === 'camera' ? 'px' : 'm');
