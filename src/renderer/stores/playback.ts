import { onScopeDispose, reactive, ref, shallowRef, watch } from 'vue';
import type { Snapshot } from '../../shared/ipc/source';
import type { Span } from '../../shared/source';
import { call } from '../bridge';
import { useWorkstation } from './workstation';

const POINT_BUDGET = { still: 160_000, playing: 60_000 };
const TICK_MS = 100;

export interface Playback {
  timeS: number;
  playing: boolean;
  /** The stretch that checks and captures read. */
  span: Span;
  readonly snapshot: Snapshot | undefined;
}

/** The playhead in the open source, and the picture at it. */
export function usePlayback(): Playback {
  const workstation = useWorkstation();
  const timeS = ref(0);
  const playing = ref(false);
  const span = ref<Span>({});
  const snapshot = shallowRef<Snapshot>();
  let ticking: number | undefined;

  async function refresh(): Promise<void> {
    const serial = workstation.source?.serial;
    if (serial === undefined) return;
    const pointBudget = playing.value ? POINT_BUDGET.playing : POINT_BUDGET.still;
    const known = snapshot.value?.posed?.model;
    const next = await call('source.snapshot', { timeS: timeS.value, pointBudget, knownModel: known?.id });
    if (next?.posed && next.posed.model.id === known?.id) next.posed.model = known;
    if (next && serial === workstation.source?.serial) snapshot.value = next;
  }

  function play(): void {
    let lastMs = performance.now();
    ticking = window.setInterval(() => {
      const { startS = 0, endS = workstation.source?.durationS ?? 0 } = span.value;
      const next = timeS.value + (performance.now() - lastMs) / 1000;
      lastMs = performance.now();
      timeS.value = next > endS || next < startS ? startS : next;
    }, TICK_MS);
  }

  watch(playing, (now) => (now ? play() : clearInterval(ticking)));
  watch(
    () => workstation.source?.serial,
    () => ([timeS.value, playing.value, span.value, snapshot.value] = [0, false, {}, undefined]),
  );
  watch([timeS, playing, () => workstation.source?.serial], refresh, { immediate: true });
  onScopeDispose(() => clearInterval(ticking));
  return reactive({ timeS, playing, span, snapshot });
}
