import { computed, onScopeDispose, ref, shallowRef, watch, type Ref } from 'vue';
import { CALIBRATIONS, type CalibrationName } from '../../../shared/calibrations';
import { messageOf } from '../../../shared/errors';
import type { CheckReport } from '../../../shared/project';
import { call, Cancelled } from '../../bridge';
import type { Session } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';

/** Lets a dragged slider come to rest before the data is read. */
const SETTLE_MS = 250;

interface Checking {
  /** Only ever that of the present source, stretch and choices. */
  report: Ref<CheckReport | undefined>;
  /** Why the run may not go on. A check that the user cancelled does not hold it up. */
  obstacle: Ref<string | undefined>;
  check(): Promise<void>;
}

/** Data that cannot even be checked is what the check is there to find. */
function reportOfFailure(error: unknown): CheckReport | undefined {
  if (error instanceof Cancelled) return undefined;
  const finding = { code: 'unreadable', severity: 'error', message: messageOf(error), advice: '' } as const;
  return { findings: [finding], sensors: [], passed: [] };
}

/** While `wanted`, checks each new set of inputs once by itself. */
export function useCheck(name: CalibrationName, session: Session, wanted: () => boolean): Checking {
  const workstation = useWorkstation();
  const last = shallowRef<{ key: string; report?: CheckReport }>();
  const running = ref(false);
  let timer: number | undefined;

  const key = computed(() => {
    const { setup, settings } = session.project.calibrations[name];
    const bases = CALIBRATIONS[name].restsOn.map((basis) => session.project.calibrations[basis].current?.id);
    return JSON.stringify([workstation.source?.serial, session.playback.span, setup, settings, bases]);
  });
  const due = computed(() => last.value?.key !== key.value);
  const report = computed(() => (due.value ? undefined : last.value?.report));
  const obstacle = computed(() => {
    if (due.value || running.value) return 'Checking the data…';
    const spoiled = report.value?.findings.some(({ severity }) => severity === 'error');
    return spoiled ? 'The run cannot succeed with the problem above.' : undefined;
  });

  async function check(): Promise<void> {
    running.value = true;
    const checked = key.value;
    const answer = await call('calibration.check', { name, span: session.playback.span }).catch(reportOfFailure);
    last.value = { key: checked, report: answer };
    running.value = false;
  }

  watch(
    () => wanted() && due.value && !running.value && !workstation.busy && workstation.source && key.value,
    (start) => {
      clearTimeout(timer);
      if (start) timer = window.setTimeout(check, SETTLE_MS);
    },
    { immediate: true },
  );
  onScopeDispose(() => clearTimeout(timer));
  return { report, obstacle, check };
}
