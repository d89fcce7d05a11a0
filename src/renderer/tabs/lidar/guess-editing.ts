import { computed, reactive, ref, shallowRef, watch } from 'vue';
import type { AlignSetup } from '../../../shared/calibrations';
import type { SnapshotCloud } from '../../../shared/ipc/source';
import { IDENTITY, type Pose } from '../../../shared/pose';
import type { GizmoTarget } from '../../scene/gizmo';
import { cloudsOf } from '../../scene/placement';
import type { Run } from '../calibration/run';
import { topicsOf } from '../calibration/topics';
import { guessFor, withGuess, type Guess } from './guess';

export interface GuessEditing {
  /** The target first. */
  readonly lidars: SnapshotCloud[];
  /** The topic whose guess is being adjusted. */
  topic: string | undefined;
  mode: GizmoTarget['mode'];
  guessOf(lidar: SnapshotCloud): Guess;
  /** Where to draw the lidar: at its guess, or on the target where it has none. */
  poseOf(lidar: SnapshotCloud): Pose;
  /** Without a pose, takes the user's own guess back. */
  set(lidar: SnapshotCloud, T_target_lidar?: Pose): Promise<void>;
}

export function useGuessEditing(run: Run<'align'>): GuessEditing {
  const lidars = computed(() => cloudsOf(run.snapshot, topicsOf(run)));
  const topic = ref<string>();
  /** A drag outruns the disk: the view follows this, and only the newest is saved. */
  const unsaved = shallowRef<AlignSetup>();
  const setup = computed(() => ({ ...run.setup, ...unsaved.value }));
  const guessOf = (lidar: SnapshotCloud): Guess => guessFor(lidar, lidars.value[0], setup.value);

  async function set(lidar: SnapshotCloud, pose?: Pose): Promise<void> {
    const saving = unsaved.value !== undefined;
    // The topics are fixed along with it, so that the guess keeps its target whatever data is opened next.
    unsaved.value = { topics: topicsOf(run), poses: withGuess(setup.value, lidar, pose) };
    if (saving) return;
    try {
      for (let saved; saved !== unsaved.value;) await run.choose((saved = unsaved.value));
    } finally {
      unsaved.value = undefined;
    }
  }

  watch(
    () => run.step,
    () => (topic.value = undefined),
  );
  const poseOf = (lidar: SnapshotCloud): Pose =>
    lidar === lidars.value[0] ? IDENTITY : (guessOf(lidar).T_target_lidar ?? IDENTITY);
  return reactive({ lidars, topic, mode: ref<GizmoTarget['mode']>('translate'), guessOf, poseOf, set });
}
