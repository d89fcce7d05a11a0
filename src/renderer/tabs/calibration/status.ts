import type { CalibrationState } from '../../../shared/project';
import type { Status } from '../../components/status';

/** The state of the accepted result. */
export function acceptedStatus({ current, stale }: CalibrationState): Status {
  if (!current) return 'none';
  return stale ? 'stale' : current.verdict;
}

/** What most needs the user's attention. */
export function statusOf(state: CalibrationState): Status {
  if (state.pending && state.pending.verdict !== 'failed') return 'pending';
  return state.pending && !state.current ? 'failed' : acceptedStatus(state);
}
