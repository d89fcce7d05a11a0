import { computed, reactive, ref, shallowRef, watch } from 'vue';
import type { CameraAdvice, CameraLook } from '../../../shared/camera-calibration';
import { messageOf } from '../../../shared/errors';
import { call } from '../../bridge';
import { usePolling } from '../../stores/polling';
import { useSession, type Session } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { useRun, type Run } from '../calibration/run';

const LOOK_MS = 80;

/** A live camera's picture, and the images that are taken from it. */
export interface BoothView {
  /** Take an image whenever the board pauses in a new place. */
  automatic: boolean;
  /** The step in front works on a live camera. */
  readonly isOpen: boolean;
  readonly look?: CameraLook;
  /** Text where the images so far cannot be judged. */
  readonly advice?: CameraAdvice | string;
  readonly isEmpty: boolean;
  take(): Promise<void>;
  dropLast(): Promise<void>;
  finish(): Promise<void>;
}

function createBooth(run: Run<'camera'>, session: Session): BoothView {
  const workstation = useWorkstation();
  const [look, automatic] = [shallowRef<CameraLook>(), ref(true)];
  const isOpen = computed(() => !!workstation.source?.live && run.readsSource);
  const isTaking = computed(() => isOpen.value && run.step === 'Capture');

  // The images may be saved at any moment, so they are those of every capture since the step began.
  const allIds = (): string[] =>
    session.project.captures.filter(({ calibration }) => calibration === 'camera').map(({ id }) => id);
  const earlier = ref(allIds());
  const captureIds = computed(() => [
    ...new Set([...(run.adding ? run.captureIds : []), ...allIds().filter((id) => !earlier.value.includes(id))]),
  ]);

  async function save(): Promise<void> {
    await call('camera.save');
    if (captureIds.value.length) run.captureIds = captureIds.value;
  }

  usePolling(
    () => isOpen.value && session.tab === 'camera',
    LOOK_MS,
    async () => {
      const take = isTaking.value && automatic.value ? 'ifNew' : undefined;
      const unsaved = look.value?.unsaved ?? 0;
      look.value = await call('camera.look', { take }).catch((error: unknown) => ({
        views: [],
        obstacle: messageOf(error),
        unsaved,
      }));
    },
  );
  const advice = shallowRef<CameraAdvice | string>();
  let advisedOn = '';
  const taken = (): string => JSON.stringify([captureIds.value, look.value?.unsaved]);
  usePolling(
    () => isTaking.value && taken() !== advisedOn,
    LOOK_MS,
    async () => {
      advisedOn = taken();
      advice.value = await call('camera.advise', { captureIds: captureIds.value }).catch(messageOf);
    },
  );
  watch(isTaking, async (now) => {
    [advice.value, advisedOn] = [undefined, ''];
    if (!now) {
      // An image that was taken while the others were being saved joins them.
      await save();
      run.adding = false;
    }
    earlier.value = allIds();
  });

  return reactive({
    automatic,
    isOpen,
    look,
    advice,
    isEmpty: computed(() => !look.value?.unsaved && captureIds.value.length === 0),
    take: async () => void (look.value = await call('camera.look', { take: 'now' })),
    async dropLast() {
      automatic.value = false;
      await call('camera.dropLast');
    },
    async finish() {
      await save();
      run.step = 'Solve';
    },
  });
}

export function useBooth(): BoothView {
  const [session, run] = [useSession(), useRun('camera')];
  return session.keep('camera booth', () => createBooth(run, session));
}
