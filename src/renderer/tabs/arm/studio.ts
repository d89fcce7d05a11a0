import { computed, reactive, ref, shallowRef, watch } from 'vue';
import type { Advice, Look } from '../../../shared/arm-review';
import { messageOf } from '../../../shared/errors';
import { call } from '../../bridge';
import { usePolling } from '../../stores/polling';
import { useSession, type Session } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { useRun, type Run } from '../calibration/run';

const LOOK_MS = 150;

/** The camera's present picture, and the samples that are taken from it. */
export interface StudioView {
  /** Take a sample whenever the robot is still in a new pose. */
  automatic: boolean;
  readonly look?: Look;
  /** Why there is no picture. */
  readonly problem?: string;
  readonly advice?: Advice;
  /** False for a source that is a list of samples already. */
  readonly isOpen: boolean;
  take(): Promise<void>;
  dropLast(): Promise<void>;
  visit(count: number): Promise<void>;
}

function createStudio(run: Run<'arm'>, session: Session): StudioView {
  const workstation = useWorkstation();
  const [look, advice, problem, automatic] = [shallowRef<Look>(), shallowRef<Advice>(), ref<string>(), ref(false)];
  const topics = computed(() => workstation.source?.topics ?? []);
  const isOpen = computed(
    () =>
      topics.value.some(({ type }) => type.endsWith('/JointState')) &&
      !topics.value.some(({ type }) => type.endsWith('/CalibrationData')),
  );
  const wanted = computed(() => isOpen.value && session.tab === 'arm' && run.readsSource);
  const isTaking = (): boolean => automatic.value && run.step === 'Capture' && !workstation.busy;
  const choices = (): unknown[] => [workstation.source?.serial, run.setup, run.state.settings];

  let [lookedAt, advisedOn] = ['', ''];
  async function refresh(): Promise<void> {
    const { timeS } = session.playback;
    const key = JSON.stringify([
      ...choices(),
      timeS,
      isTaking(),
      workstation.jobs.at(0)?.stage,
      session.project.captures.length,
    ]);
    if (key !== lookedAt || workstation.source?.live) {
      lookedAt = key;
      look.value = await call('arm.look', { timeS, take: isTaking() ? 'ifNew' : undefined });
      problem.value = undefined;
    }
    const asked = JSON.stringify([...choices(), run.captureIds, look.value?.unsaved]);
    if (asked === advisedOn || run.step !== 'Capture' || workstation.busy) return;
    advisedOn = asked;
    advice.value = await call('arm.advise', { captureIds: [...run.captureIds] });
  }
  usePolling(
    () => wanted.value,
    LOOK_MS,
    () => refresh().catch((error: unknown) => ([look.value, problem.value] = [undefined, messageOf(error)])),
  );

  // Samples that were taken one at a time join those that are ticked, however they came to be saved.
  watch(
    () => session.project.captures.filter(({ calibration }) => calibration === 'arm').map(({ id }) => id),
    (now, before) => (run.captureIds = [...run.captureIds, ...now.filter((id) => !before.includes(id))]),
  );
  return reactive({
    automatic,
    look,
    problem,
    advice,
    isOpen,
    take: async () => void (look.value = await call('arm.look', { timeS: session.playback.timeS, take: 'now' })),
    dropLast: () => call('arm.dropLast').then(() => void ([automatic.value, lookedAt] = [false, ''])),
    visit: (count: number) => call('arm.visit', { captureIds: [...run.captureIds], count }),
  });
}

export function useStudio(): StudioView {
  const [session, run] = [useSession(), useRun('arm')];
  return session.keep('arm studio', () => createStudio(run, session));
}
