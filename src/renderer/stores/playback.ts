import { onScopeDispose, reactive, ref, shallowRef, watch } from 'vue';
import type { Snapshot, SnapshotQuery } from '../../shared/ipc/source';
import type { Span } from '../../shared/source';
import { call } from '../bridge';
import { useWorkstation } from './workstation';

const POINT_BUDGET = { still: 160_000, playing: 60_000, live: 40_000 };
const TICK_MS = 100;
/** The live picture rests this many times as long as it took to fetch, which leaves a slow computer to the capture. */
const LIVE_REST = 3;
const REST_MS = { duringJob: 1000, longest: 5000 };

export interface Playback {
  timeS: number;
  playing: boolean;
  /** The stretch that checks and captures read. */
  span: Span;
  /** While set, snapshots hold the self-filter's picture in place of the clouds. `choices` only says when to ask again. */
  filter?: NonNullable<SnapshotQuery['filter']> & { choices: string };
  readonly snapshot: Snapshot | undefined;
}

/** The playhead in the open source, and the picture at it. */
export function usePlayback(): Playback {
  const workstation = useWorkstation();
  const timeS = ref(0);
  const playing = ref(false);
  const span = ref<Span>({});
  const snapshot = shallowRef<Snapshot>();
  const filter = ref<Playback['filter']>();
  let ticking: number | undefined;

  async function refresh(): Promise<void> {
    const serial = workstation.source?.serial;
    if (serial === undefined) return;
    const pointBudget = POINT_BUDGET[workstation.source?.live ? 'live' : playing.value ? 'playing' : 'still'];
    const known = snapshot.value?.posed?.model;
    const next = await call('source.snapshot', {
      timeS: timeS.value,
      pointBudget,
      knownModel: known?.id,
      filter: filter.value && { joints: filter.value.joints, pending: filter.value.pending },
    });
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

  async function follow(isOver: () => boolean): Promise<void> {
    while (!isOver()) {
      const startMs = performance.now();
      // A picture that fails is replaced by the next; the connection's findings say what is wrong.
      await refresh().catch(() => undefined);
      // The second frame begins only once the first has been drawn.
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
      const leastMs = workstation.busy ? REST_MS.duringJob : TICK_MS;
      const restMs = Math.min(REST_MS.longest, Math.max(leastMs, LIVE_REST * (performance.now() - startMs)));
      await new Promise((resolve) => setTimeout(resolve, restMs));
    }
  }

  watch(
    () => workstation.source?.live,
    (live, _, onCleanup) => {
      let over = !live;
      onCleanup(() => (over = true));
      void follow(() => over);
    },
    { immediate: true },
  );
  watch(playing, (now) => (now ? play() : clearInterval(ticking)));
  watch(
    () => workstation.source?.serial,
    () => ([timeS.value, playing.value, span.value, snapshot.value] = [0, false, {}, undefined]),
  );
  watch([timeS, playing, filter, () => workstation.source?.serial], refresh, { immediate: true });
  onScopeDispose(() => clearInterval(ticking));
  return reactive({ timeS, playing, span, filter, snapshot });
}
