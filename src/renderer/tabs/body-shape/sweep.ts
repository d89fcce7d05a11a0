import { computed, ref, shallowRef, watch, type Ref } from 'vue';
import type { SweepPlan } from '../../../shared/body-shape/sweep';
import { messageOf } from '../../../shared/errors';
import { sweepSettings } from '../../../shared/settings/body-shape';
import { call, Cancelled } from '../../bridge';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';

interface Planning {
  /** Only ever that of the present settings and description. */
  plan: Ref<(SweepPlan & { done: number }) | undefined>;
  problem: Ref<string | undefined>;
  /** After the saved poses have changed. */
  renew(): void;
}

/** Plans the sweep by itself, once for each set of inputs. */
export function usePlanning(): Planning {
  const [session, workstation] = [useSession(), useWorkstation()];
  const last = session.keep('sweep plan', () =>
    shallowRef<{ key: string; plan?: Planning['plan']['value']; problem?: string }>(),
  );
  const running = ref(false);
  const key = computed(() => {
    const settings = Object.entries(session.project.calibrations['body-shape'].settings).filter(
      ([name]) => name in sweepSettings,
    );
    return JSON.stringify([
      settings,
      session.project.hasUrdf,
      workstation.source?.serial,
      workstation.source?.hasDescription,
    ]);
  });
  const fresh = computed(() => (last.value?.key === key.value ? last.value : undefined));

  watch(
    () => !fresh.value && !running.value && !workstation.busy,
    async (due) => {
      if (!due) return;
      running.value = true;
      const planned = key.value;
      const refusal = (error: unknown): { problem: string } => ({
        problem: error instanceof Cancelled ? 'Planning was cancelled.' : messageOf(error),
      });
      last.value = { key: planned, ...(await call('sweep.plan').then((plan) => ({ plan }), refusal)) };
      running.value = false;
    },
    { immediate: true },
  );
  return {
    plan: computed(() => fresh.value?.plan),
    problem: computed(() => fresh.value?.problem),
    renew: () => (last.value = undefined),
  };
}
