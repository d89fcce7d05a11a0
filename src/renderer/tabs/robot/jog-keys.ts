import { computed, onBeforeUnmount, onMounted, reactive, ref, watch } from 'vue';
import { JOGGING, type BaseAxis, type Jog } from '../../../shared/live';
import { call } from '../../bridge';
import { useLive } from '../../stores/live';

const REPEAT_MS = 100;
/** Plus, then minus. Each joint has a column of the keyboard. */
const JOINT_KEYS = ['qa', 'ws', 'ed', 'rf', 'tg', 'yh', 'uj', 'ik', 'ol'];
const BASE: Record<BaseAxis, { title: string; keys: string[] }> = {
  forward: { title: 'Base forward', keys: ['arrowup', 'arrowdown'] },
  left: { title: 'Base left', keys: ['z', 'x'] },
  turn: { title: 'Base turn left', keys: ['arrowleft', 'arrowright'] },
};

export interface JogKey {
  key?: string;
  jog: Jog;
}

export interface JogRow {
  title: string;
  keys: JogKey[];
}

export interface Jogging {
  readonly enabled: boolean;
  readonly rows: JogRow[];
  readonly held: Jog | undefined;
  press(jog: Jog): void;
  release(): void;
}

const both = (keys: ArrayLike<string>, jog: (direction: 1 | -1) => Jog): JogKey[] => [
  { key: keys[1], jog: jog(-1) },
  { key: keys[0], jog: jog(1) },
];

/** Hold to move, for as long as the calling component is shown. Main stops the robot if the repeats cease. */
export function useJogging(): Jogging {
  const live = useLive();
  const held = ref<Jog>();
  let repeating: number | undefined;
  const enabled = computed(() => live.robot?.activity === JOGGING);
  const rows = computed((): JogRow[] => [
    ...(live.robot?.joints ?? []).map(({ name }, index) => ({
      title: name,
      keys: both(JOINT_KEYS[index] ?? [], (direction) => ({ joint: name, direction })),
    })),
    ...(live.robot?.baseAxes ?? []).map((base) => ({
      title: BASE[base].title,
      keys: both(BASE[base].keys, (direction) => ({ base, direction })),
    })),
  ]);

  function release(): void {
    clearInterval(repeating);
    if (held.value) void call('robot.release');
    held.value = undefined;
  }

  function press(jog: Jog): void {
    release();
    if (!enabled.value) return;
    held.value = jog;
    const hold = (): unknown =>
      call('robot.hold', jog).catch((error: unknown) => {
        release();
        if (enabled.value) throw error;
      });
    repeating = window.setInterval(hold, REPEAT_MS);
    hold();
  }

  function onKey(event: KeyboardEvent): void {
    const found = rows.value.flatMap(({ keys }) => keys).find(({ key }) => key === event.key.toLowerCase());
    if (!enabled.value || !found || event.ctrlKey || event.metaKey || event.altKey) return release();
    event.preventDefault();
    // A key that stayed down through a stop must be pressed anew.
    if (!event.repeat) press(found.jog);
  }

  const listeners = Object.entries({
    keydown: onKey,
    keyup: release,
    blur: release,
    pointerup: release,
    pointercancel: release,
  }) as [string, EventListener][];
  watch(enabled, release);
  onMounted(() => listeners.forEach(([name, listener]) => window.addEventListener(name, listener)));
  onBeforeUnmount(() => {
    listeners.forEach(([name, listener]) => window.removeEventListener(name, listener));
    release();
    void call('robot.jogging', { on: false });
  });
  return reactive({ enabled, rows, held, press, release });
}
