import type { Ref } from 'vue';
import type { CalibrationName } from '../../../shared/calibrations';
import type { Review } from '../../../shared/review';
import { call } from '../../bridge';
import { useLatest } from '../../stores/latest';
import { useSession } from '../../stores/session';
import { useRun } from './run';

/** A look at the data of the step in front, once its check is over. `null` where the data cannot be shown. */
export function useSurvey(name: CalibrationName, wanted = (): boolean => true): Ref<Review | null | undefined> {
  const [session, run] = [useSession(), useRun(name)];
  let [report, checks] = [run.report, 0];
  const key = (): string | undefined => {
    if (run.report !== report) [report, checks] = [run.report, checks + 1];
    if (!wanted()) return undefined;
    if (run.readsSource) return report && `check ${checks}`;
    return run.step === 'Solve' && run.captureIds.length ? JSON.stringify([run.captureIds, run.setup]) : undefined;
  };
  return useLatest(key, async () => {
    const captureIds = run.readsSource ? undefined : run.captureIds;
    return (await call('calibration.survey', { name, span: session.playback.span, captureIds })) ?? null;
  });
}
