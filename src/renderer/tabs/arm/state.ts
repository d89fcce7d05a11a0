import { computed, reactive, ref, shallowRef, watch, type Ref } from 'vue';
import type { ArmProposal, ArmReview } from '../../../shared/arm-review';
import type { ArmSetup } from '../../../shared/arm-setup';
import { detailsOf } from '../../../shared/kinematic-review';
import type { Review } from '../../../shared/review';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { useRun, type Run } from '../calibration/run';
import { useSurvey } from '../calibration/survey';

export type Pointing = 'cameraLink' | 'targetLink';

/** What the tab's parts share. */
export interface Bench {
  /** What a click on a link in the 3D view chooses. */
  pointing?: Pointing;
  /** The sample on show. */
  selected?: number;
  /** The result's in Review; elsewhere the samples as the URDF sees them. */
  readonly review?: ArmReview;
  readonly proposal?: ArmProposal;
  /** Whether the set-up has changed since the result in Review was solved. */
  readonly outdated: boolean;
  /** Changes queue up, since each must start from the one before. */
  change(changes: (setup: ArmSetup) => ArmSetup): Promise<void>;
  /** Names of parameters belong to one chain, so they are forgotten with it. */
  rearrange(changes: ArmSetup): Promise<void>;
}

function createBench(run: Run<'arm'>, survey: Ref<Review | null | undefined>): Bench {
  const workstation = useWorkstation();
  // The last survey stays on show while the next one loads, so that the picture does not blink at each choice.
  const surveyed = shallowRef<ArmReview>();
  watch(survey, (next) => next !== undefined && (surveyed.value = detailsOf<ArmReview>(next ?? undefined)));
  watch(
    () => workstation.source?.serial,
    () => (surveyed.value = undefined),
  );

  let saving = Promise.resolve();
  const change: Bench['change'] = (changes) =>
    (saving = saving.catch(() => undefined).then(() => run.choose(changes(run.setup))));
  const review = computed(() => (run.step === 'Review' ? detailsOf<ArmReview>(run.review) : surveyed.value));
  const textOf = (setup: object = {}): string =>
    JSON.stringify(
      Object.entries(setup)
        .filter(([, value]) => value?.length !== 0)
        .sort(),
    );
  return reactive({
    pointing: ref<Pointing>(),
    selected: ref<number>(),
    review,
    proposal: computed(() => review.value?.proposal),
    outdated: computed(() => textOf(run.result?.provenance.setup) !== textOf(run.setup)),
    change,
    rearrange: (changes: ArmSetup) => change(() => ({ ...changes, free: undefined, hold: undefined })),
  });
}

export function useBench(): Bench {
  const [session, run] = [useSession(), useRun('arm')];
  return session.keep('arm bench', () => createBench(run, useSurvey('arm')));
}
