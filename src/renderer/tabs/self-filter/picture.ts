import { computed, onScopeDispose, watchEffect, type Ref } from 'vue';
import { IDENTITY, transformPoint } from '../../../shared/pose';
import { CAUSES, type Cause, type FilterPicture } from '../../../shared/self-filter';
import { vectorAt } from '../../../shared/vector';
import type { SceneContent, SceneFigure } from '../../scene/content';
import { snapshotContent } from '../../scene/placement';
import { useAssumedJoints } from '../../stores/robot-model';
import { useSession } from '../../stores/session';

export const CAUSE_LOOKS: Record<Cause, { name: string; colour?: string }> = {
  kept: { name: 'Kept' },
  clipped: { name: 'Clipped', colour: '--series-2' },
  inside: { name: 'Inside', colour: '--series-1' },
  shadow: { name: 'Shadow', colour: '--series-3' },
};

/** Bit i of a corner's number says whether it is at the far end of axis i. */
const AXIS_BITS = [1, 2, 4];
const EDGES = AXIS_BITS.flatMap((bit) =>
  [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) => (corner & bit ? [] : [corner, corner | bit])),
);
const FACES = AXIS_BITS.flatMap((bit) => {
  const [u, v] = AXIS_BITS.filter((other) => other !== bit);
  return [0, bit].flatMap((side) => [0, u, u | v, 0, u | v, v].map((corner) => corner | side));
});

function boxFigure({ min, size, T_root_frame }: NonNullable<NonNullable<FilterPicture['drawn']>['box']>): SceneFigure {
  const at = (corner: number): readonly number[] =>
    transformPoint(
      T_root_frame,
      vectorAt(
        min.map((low, axis) => low + (corner & AXIS_BITS[axis] ? size[axis] : 0)),
        0,
      ),
    );
  return {
    name: 'Box',
    colour: '--series-5',
    xyz: Float32Array.from(EDGES.flatMap(at)),
    fill: Float32Array.from(FACES.flatMap(at)),
  };
}

/** The scans at the playhead, by what the filter does to them. With `pending`, a new result's paddings apply. */
export function useFilterPicture(wanted: () => 'accepted' | 'pending' | undefined): {
  picture: Ref<FilterPicture | undefined>;
  content: Ref<SceneContent>;
} {
  const [session, assumed] = [useSession(), useAssumedJoints()];
  const { playback } = session;
  watchEffect(() => {
    const { setup, settings, current, pending } = session.project.calibrations['self-filter'];
    const choices = JSON.stringify([setup, settings, current?.id, pending?.id]);
    playback.filter = wanted() && { joints: { ...assumed.joints }, pending: wanted() === 'pending', choices };
  });
  onScopeDispose(() => (playback.filter = undefined));

  const picture = computed(() => playback.snapshot?.filtered);
  const content = computed((): SceneContent => {
    const [drawn, posed] = [picture.value?.drawn, playback.snapshot?.posed];
    if (!drawn) return snapshotContent(playback.snapshot, []);
    return {
      frame: drawn.frame,
      clouds: CAUSES.map((cause, index) => ({ ...CAUSE_LOOKS[cause], xyz: drawn.clouds[index], pose: IDENTITY })),
      figures: drawn.box ? [boxFigure(drawn.box)] : [],
      posed: posed && { ...posed, T_frame_root: IDENTITY, edges: drawn.edges },
      nearRobot: true,
      classed: true,
    };
  });
  return { picture, content };
}
