import { computed, reactive, ref, watch } from 'vue';
import { inNameOrder, type Step } from '../../../shared/kinematic-config';
import { detailsOf, type KinematicReview } from '../../../shared/kinematic-review';
import { call } from '../../bridge';
import { useLatest } from '../../stores/latest';
import { useSession, type Session } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { useRun, type Run } from '../calibration/run';

export const PANES = ['Samples', 'Sensors', 'Parameters', 'Steps'] as const;

/** What the tab's parts share. */
export interface Bench {
  pane: (typeof PANES)[number];
  /** The sample on show, by its number in the bag. */
  selected?: number;
  /** The step whose switches the parameter table shows, by its place. */
  stepAt: number;
  /** The result's in Review; elsewhere the samples as the initial system sees them. */
  readonly review?: KinematicReview;
  readonly steps: Step[];
  readonly excluded: number[];
  /** Whether the choices have changed since the result in Review was solved. */
  readonly outdated: boolean;
  setSteps(steps: Step[]): Promise<void>;
  changeStep(change: (step: Step) => Partial<Step>): Promise<void>;
  setExcluded(index: number, excluded: boolean): Promise<void>;
}

export const toggled = <Item>(items: readonly Item[], changed: readonly Item[], on: boolean): Item[] => [
  ...items.filter((item) => !changed.includes(item)),
  ...(on ? changed : []),
];

function createBench(run: Run<'kinematic'>, session: Session): Bench {
  const workstation = useWorkstation();
  const steps = computed(() => inNameOrder(run.setup.config?.steps ?? []));
  const stepAt = ref(0);
  const excluded = computed(() => run.setup.exclude ?? []);

  /** Only what changes the picture is in the key, so a flipped switch does not read the bag again. */
  function surveyKey(): string | undefined {
    const { config, validateLast } = run.setup;
    const data = run.readsSource ? workstation.source?.serial : run.captureIds.join() || undefined;
    if (!config || data === undefined || run.step === 'Review' || session.tab !== 'kinematic') return undefined;
    const sensors = [...new Set(config.steps.flatMap((step) => step.sensors))].sort();
    return JSON.stringify([data, session.playback.span, config.geometry, sensors, validateLast, run.state.settings]);
  }
  const survey = useLatest(surveyKey, () =>
    call('calibration.survey', {
      name: 'kinematic',
      span: session.playback.span,
      captureIds: run.readsSource ? undefined : [...run.captureIds],
    }),
  );

  // Changes queue up, since each must start from the one before.
  let saving = Promise.resolve();
  const save = (changes: () => object): Promise<void> =>
    (saving = saving.catch(() => undefined).then(() => run.choose(changes())));
  const withSteps = (next: Step[]): object => ({ config: { ...run.setup.config, steps: next } });

  watch(steps, ({ length }) => (stepAt.value = Math.max(0, Math.min(stepAt.value, length - 1))));
  return reactive({
    pane: ref<Bench['pane']>('Samples'),
    selected: ref<number>(),
    stepAt,
    steps,
    excluded,
    review: computed(() => detailsOf(run.step === 'Review' ? run.review : survey.value)),
    outdated: computed(() => {
      const { config, exclude } = (run.result?.provenance.setup ?? {}) as Run<'kinematic'>['setup'];
      const then = [inNameOrder(config?.steps ?? []), exclude ?? []];
      return !!run.setup.config && JSON.stringify(then) !== JSON.stringify([steps.value, excluded.value]);
    }),
    setSteps: (next: Step[]) => save(() => withSteps(next)),
    changeStep(change: (step: Step) => Partial<Step>) {
      const at = stepAt.value;
      return save(() => {
        const changed = { ...steps.value[at], ...change(steps.value[at]) };
        const next = inNameOrder(steps.value.with(at, changed));
        // A new name may move the step.
        if (stepAt.value === at) stepAt.value = next.indexOf(changed);
        return withSteps(next);
      });
    },
    setExcluded: (index: number, on: boolean) =>
      save(() => ({ exclude: toggled(excluded.value, [index], on).sort((a, b) => a - b) })),
  });
}

export function useBench(): Bench {
  const [session, run] = [useSession(), useRun('kinematic')];
  return session.keep('kinematic bench', () => createBench(run, session));
}
