import { CircleCheck, CircleDashed, CircleX, ClockAlert, Eye, FlaskConical, Info, TriangleAlert } from '@lucide/vue';

/** Each status has its own shape and word, so that none is told by colour alone. */
export const STATUSES = {
  good: { icon: CircleCheck, tone: 'good', word: 'Good' },
  weak: { icon: TriangleAlert, tone: 'warn', word: 'Weak' },
  failed: { icon: CircleX, tone: 'bad', word: 'Failed' },
  stale: { icon: ClockAlert, tone: 'warn', word: 'Stale' },
  pending: { icon: Eye, tone: 'info', word: 'To review' },
  none: { icon: CircleDashed, tone: 'idle', word: 'Not calibrated' },
  simulated: { icon: FlaskConical, tone: 'info', word: 'Simulated' },
  note: { icon: Info, tone: 'info', word: 'Note' },
  warning: { icon: TriangleAlert, tone: 'warn', word: 'Warning' },
  error: { icon: CircleX, tone: 'bad', word: 'Problem' },
} as const;

export type Status = keyof typeof STATUSES;
