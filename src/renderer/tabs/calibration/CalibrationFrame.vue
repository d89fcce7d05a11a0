<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { Pose } from '../../../shared/pose';
import PlotChart from '../../components/PlotChart.vue';
import RangeSlider from '../../components/RangeSlider.vue';
import type { ColourMode, SceneContent } from '../../scene/content';
import type { GizmoTarget } from '../../scene/gizmo';
import { NO_CONTENT, reviewContent } from '../../scene/placement';
import SceneView from '../../scene/SceneView.vue';
import { useWorkstation } from '../../stores/workstation';
import NoSource from '../data/NoSource.vue';
import SourceTimeline from '../data/SourceTimeline.vue';
import type { Guide } from '../tab';
import CaptureStep from './CaptureStep.vue';
import CheckStep from './CheckStep.vue';
import ReviewStep from './ReviewStep.vue';
import { useRun } from './run';
import SolveStep from './SolveStep.vue';
import StepBar from './StepBar.vue';

const props = defineProps<{
  guide: Guide;
  /** What the 3D view shows until there is a result. */
  preview: SceneContent;
  /** Changes what Review draws. */
  revise?: (content: SceneContent) => SceneContent;
  /** What Review draws, in place of the result's clouds before and after. */
  reviewed?: SceneContent;
  gizmo?: GizmoTarget;
  /** Why the result cannot be accepted just now. */
  withheld?: string;
  /** The open source has nothing for this calibration, so the `empty` slot shows. */
  unsuited?: boolean;
  /** The source is a set of files with no time to play or cut. */
  timeless?: boolean;
  /** Why the view has nothing to show just now. */
  blank?: string;
}>();
defineEmits<{ drag: [pose: Pose] }>();

const PREVIEW_COLOURS: ColourMode[] = ['sensor', 'height'];
const workstation = useWorkstation();
const run = useRun(props.guide.name);
const blend = ref([1]);

const review = computed(() =>
  run.step === 'Review' && !props.reviewed && run.review?.clouds.length ? run.review : undefined,
);
const plots = computed(() => (run.step === 'Review' && run.review?.plots) || []);
const content = computed(() => {
  // Without its review, a result's clouds could only be drawn at the guess, which would mislead.
  if (!review.value) return run.step === 'Review' ? (props.reviewed ?? NO_CONTENT) : props.preview;
  const drawn = reviewContent(review.value, blend.value[0], run.snapshot);
  return props.revise?.(drawn) ?? drawn;
});
const subject = computed(
  () =>
    `${content.value.frame} ${run.readsSource ? workstation.source?.serial : run.step === 'Review' ? run.result?.id : run.captureIds[0]}`,
);
const placeholder = computed(() => {
  if (props.blank) return props.blank;
  if (run.step === 'Solve' && !run.captureIds.length) return 'Tick a capture to see it';
  return run.step === 'Review' || run.snapshot ? 'No points to show' : 'Reading…';
});

watch(review, () => (blend.value = [1]));
</script>

<template>
  <StepBar :name="guide.name"><slot name="head" /></StepBar>
  <slot v-if="run.readsSource && (!workstation.source || unsuited)" name="empty"><NoSource :guide /></slot>
  <div v-else class="split">
    <div class="stack">
      <slot name="view"
        ><SceneView
          :content
          :subject
          :gizmo
          :placeholder
          :colour-modes="review || (reviewed && run.step === 'Review') ? guide.reviewColours : PREVIEW_COLOURS"
          @drag="$emit('drag', $event)"
        >
          <template v-if="review && run.result?.verdict !== 'failed'" #default>
            <button class="small" :class="{ muted: blend[0] > 0 }" @click="blend = [0]">Before</button>
            <RangeSlider
              v-model="blend"
              class="blend"
              :labels="['From before to after']"
              :min="0"
              :max="1"
              :step="0.05"
            />
            <button class="small" :class="{ muted: blend[0] < 1 }" @click="blend = [1]">After</button>
          </template>
          <template v-else-if="$slots.scene" #default><slot name="scene" /></template> </SceneView
      ></slot>
      <SourceTimeline
        v-if="run.readsSource && workstation.source && !timeless"
        :duration-s="workstation.source.durationS"
      />
      <div v-if="plots.length" class="plots" role="group" aria-label="Plots" tabindex="0">
        <PlotChart
          v-for="(plot, index) in plots"
          :key="index"
          :plot
          :sensors="review?.clouds.map(({ name }) => name) ?? []"
        />
      </div>
    </div>
    <CheckStep v-if="run.step === 'Check'" :guide><slot name="check" /></CheckStep>
    <slot v-else-if="run.step === 'Capture'" name="capture"><CaptureStep :guide /></slot>
    <SolveStep v-else-if="run.step === 'Solve'" :guide><slot name="solve" /></SolveStep>
    <ReviewStep v-else-if="run.result" :key="run.result.id" :guide :withheld :result="run.result">
      <slot name="review" :result="run.result" />
      <template #transform="{ transform }"><slot name="transform" :transform /></template>
    </ReviewStep>
  </div>
</template>

<style scoped>
.blend {
  width: 150px;
}
.plots {
  display: grid;
  flex: none;
  grid-auto-columns: minmax(230px, 1fr);
  grid-auto-flow: column;
  grid-template-rows: minmax(0, 1fr);
  gap: 10px;
  height: clamp(140px, 21vh, 220px);
  overflow-x: auto;
}
</style>
