import { computed, reactive, ref, watch } from 'vue';
import type { CalibrationName, SetupOf } from '../../../shared/calibrations';
import type { Snapshot } from '../../../shared/ipc/source';
import type { CalibrationState, CheckReport, Choices, StoredResult } from '../../../shared/project';
import type { Review } from '../../../shared/review';
import { call } from '../../bridge';
import { useLatest } from '../../stores/latest';
import { useSession, type Session } from '../../stores/session';
import { useCheck } from './check';

export const STEPS = ['Check', 'Capture', 'Solve', 'Review'] as const;
export type Step = (typeof STEPS)[number];

/** The user's way through one calibration. */
export interface Run<Name extends CalibrationName = CalibrationName> {
  step: Step;
  /** The captures to solve from. */
  captureIds: string[];
  /** Whether the next capture joins those or replaces them. */
  adding: boolean;
  /** Whether another task of the tab is in front, which a check must not hold up. */
  aside: boolean;
  readonly state: CalibrationState;
  readonly setup: SetupOf<Name>;
  /** Whether the step in front works on the source, and not on captures. */
  readonly readsSource: boolean;
  /** Why the check does not let the run go on. */
  readonly obstacle: string | undefined;
  readonly report: CheckReport | undefined;
  /** The one under review: the newest until it is accepted or discarded, then the accepted one. */
  readonly result: StoredResult | undefined;
  readonly review: Review | undefined;
  /** The data of the step in front: the source at the playhead, or a capture. */
  readonly snapshot: Snapshot | undefined;
  choose(changes: Partial<SetupOf<Name>>): Promise<void>;
  setSettings(settings: Choices['settings']): Promise<void>;
  check(): Promise<void>;
  capture(): Promise<void>;
  solve(captureIds: string[]): Promise<void>;
}

export const captureIdsOf = (result?: StoredResult): string[] => result?.provenance.captures.map(({ id }) => id) ?? [];

function createRun<Name extends CalibrationName>(name: Name, session: Session): Run<Name> {
  const state = computed(() => session.project.calibrations[name]);
  const result = computed(() => state.value.pending ?? state.value.current);
  const step = ref<Step>(result.value ? 'Review' : 'Check');
  const readsSource = computed(() => step.value === 'Check' || step.value === 'Capture');
  const [adding, aside] = [ref(false), ref(false)];
  const ticked = ref(captureIdsOf(result.value));
  const existing = (ids: string[]): string[] =>
    session.project.captures.map(({ id }) => id).filter((id) => ids.includes(id));
  const captureIds = computed({ get: () => existing(ticked.value), set: (ids) => (ticked.value = ids) });

  const shownCapture = (): string | undefined =>
    step.value === 'Review'
      ? existing(captureIdsOf(result.value))[0]
      : step.value === 'Solve'
        ? captureIds.value[0]
        : undefined;
  const captured = useLatest(shownCapture, (captureId) => call('capture.snapshot', { captureId }));
  const review = useLatest(
    () => result.value?.id,
    (resultId) => call('result.review', { resultId }),
  );

  async function capture(): Promise<void> {
    const { id } = await call('calibration.capture', { name, span: session.playback.span });
    ticked.value = adding.value ? [...captureIds.value, id] : [id];
    adding.value = false;
    step.value = 'Solve';
  }

  async function solve(ids: string[]): Promise<void> {
    await call('calibration.solve', { name, captureIds: ids });
    step.value = 'Review';
  }

  watch(result, (now) => {
    if (!now && step.value === 'Review') step.value = captureIds.value.length ? 'Solve' : 'Check';
  });

  return reactive({
    ...useCheck(name, session, () => session.tab === name && readsSource.value && !aside.value),
    readsSource,
    step,
    captureIds,
    adding,
    aside,
    state,
    result,
    review,
    setup: computed(() => state.value.setup as SetupOf<Name>),
    snapshot: computed(() => (readsSource.value ? session.playback.snapshot : captured.value)),
    choose: (changes: object) => call('calibration.choose', { name, setup: { ...state.value.setup, ...changes } }),
    setSettings: (settings: Choices['settings']) => call('calibration.choose', { name, settings }),
    capture,
    solve,
  });
}

export function useRun<Name extends CalibrationName>(name: Name): Run<Name> {
  const session = useSession();
  return session.keep(name, () => createRun(name, session));
}
