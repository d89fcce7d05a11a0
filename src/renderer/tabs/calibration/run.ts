import { computed, reactive, ref, shallowRef, watch, type Ref } from 'vue';
import { CALIBRATIONS, type CalibrationName, type SetupOf } from '../../../shared/calibrations';
import { messageOf } from '../../../shared/errors';
import type { Snapshot } from '../../../shared/ipc/source';
import type { CalibrationState, CheckReport, Choices, StoredResult } from '../../../shared/project';
import type { Review } from '../../../shared/review';
import { call, Cancelled } from '../../bridge';
import { useLatest } from '../../stores/latest';
import { useSession, type Session } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';

export const STEPS = ['Check', 'Capture', 'Solve', 'Review'] as const;
export type Step = (typeof STEPS)[number];

/** The user's way through one calibration. */
export interface Run<Name extends CalibrationName = CalibrationName> {
  step: Step;
  /** The captures to solve from. */
  captureIds: string[];
  /** Whether the next capture joins those or replaces them. */
  adding: boolean;
  readonly state: CalibrationState;
  readonly setup: SetupOf<Name>;
  /** Changes whenever a check could come out differently. */
  readonly checkKey: string;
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

/** Data that cannot even be checked is what the check is there to find. */
function reportOfFailure(error: unknown): CheckReport {
  if (error instanceof Cancelled) throw error;
  const finding = { code: 'unreadable', severity: 'error', message: messageOf(error), advice: '' } as const;
  return { findings: [finding], sensors: [], passed: [] };
}

function useCheck(
  name: CalibrationName,
  session: Session,
): { checkKey: Ref<string>; report: Ref<CheckReport | undefined>; check(): Promise<void> } {
  const workstation = useWorkstation();
  const last = shallowRef<{ key: string; report: CheckReport }>();
  const checkKey = computed(() => {
    const { setup, settings } = session.project.calibrations[name];
    const bases = CALIBRATIONS[name].restsOn.map((basis) => session.project.calibrations[basis].current?.id);
    return JSON.stringify([workstation.source?.serial, session.playback.span, setup, settings, bases]);
  });
  async function check(): Promise<void> {
    const key = checkKey.value;
    const report = await call('calibration.check', { name, span: session.playback.span }).catch(reportOfFailure);
    last.value = { key, report };
  }
  return {
    checkKey,
    report: computed(() => (last.value?.key === checkKey.value ? last.value.report : undefined)),
    check,
  };
}

function createRun<Name extends CalibrationName>(name: Name, session: Session): Run<Name> {
  const state = computed(() => session.project.calibrations[name]);
  const result = computed(() => state.value.pending ?? state.value.current);
  const step = ref<Step>(result.value ? 'Review' : 'Check');
  const adding = ref(false);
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
    ...useCheck(name, session),
    step,
    captureIds,
    adding,
    state,
    result,
    review,
    setup: computed(() => state.value.setup as SetupOf<Name>),
    snapshot: computed(() => (STEPS.indexOf(step.value) < 2 ? session.playback.snapshot : captured.value)),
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
