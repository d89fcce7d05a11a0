<script setup lang="ts">
import { Scan } from '@lucide/vue';
import {
  computed,
  onBeforeUnmount,
  onMounted,
  reactive,
  ref,
  shallowRef,
  useTemplateRef,
  watch,
  watchEffect,
} from 'vue';
import type { Pose } from '../../shared/pose';
import { shapesOf } from '../../shared/robot/posed';
import { norm, subtract } from '../../shared/vector';
import AppButton from '../components/AppButton.vue';
import SegmentedControl from '../components/SegmentedControl.vue';
import { useAssumedJoints } from '../stores/robot-model';
import { useTheme } from '../stores/theme';
import { VIEWS, type ViewName } from './camera-rig';
import type { ColourMode, SceneContent, SceneStyle } from './content';
import { bulkOf, extentOf, residualLimitOf } from './extent';
import type { GizmoTarget } from './gizmo';
import type { ScreenLabel } from './labels';
import JointSliders from './JointSliders.vue';
import SceneLegend from './SceneLegend.vue';
import SceneOptions from './SceneOptions.vue';
import { Viewer } from './viewer';

const props = defineProps<{
  content: SceneContent;
  /** The first is the default. */
  colourModes: readonly ColourMode[];
  /** Names what is shown. The camera fits the data again when it changes. */
  subject: string;
  gizmo?: GizmoTarget;
  /** Shown in the middle while there are no points. */
  placeholder?: string;
}>();
const emit = defineEmits<{ drag: [pose: Pose]; pick: [name: string] }>();

const COLOUR_TITLES = { sensor: 'By sensor', height: 'Height', residual: 'Residual', inlier: 'Floor inliers' };
const WIDE_SCENE_M = 60;
const VIEW_OPTIONS = (Object.keys(VIEWS) as ViewName[]).map((value) => ({ value, label: value }));

const theme = useTheme();
const canvas = useTemplateRef('canvas');
const viewer = shallowRef<Viewer>();
const lacksWebGl = ref(false);
const labels = shallowRef<ScreenLabel[]>([]);
const view = ref<ViewName>('3D');
const extent = shallowRef(extentOf([]));
const colourMode = ref(props.colourModes.at(0) ?? 'sensor');
const hiddenClouds = reactive(new Set<string>());
const show = ref({ robot: true, frames: true, grid: true });
const sliceM = ref<number[]>();

const assumed = useAssumedJoints();
const drawn = computed(() => {
  const { posed, robot } = props.content;
  return posed && !robot ? { ...props.content, robot: shapesOf(posed, assumed.joints) } : props.content;
});
const bulk = computed(() => bulkOf(drawn.value));
const pointCount = computed(() =>
  (props.content.nearRobot ? [...props.content.clouds, ...bulk.value] : bulk.value).reduce(
    (sum, { xyz }) => sum + xyz.length / 3,
    0,
  ),
);
const look = computed<SceneStyle>(() => ({
  colourMode: colourMode.value,
  hiddenClouds,
  // The frames' names would cover the handles.
  show: { ...show.value, frames: show.value.frames && !props.gizmo },
  sliceM: sliceM.value,
  heightsM: [extent.value.min[2], Math.max(extent.value.max[2], extent.value.min[2] + 0.1)],
  gridCellM: norm(subtract(extent.value.max, extent.value.min)) > WIDE_SCENE_M ? 10 : 1,
  residualLimitM: colourMode.value === 'residual' ? residualLimitOf(props.content.clouds) : 1,
}));

function fit(): void {
  extent.value = extentOf(bulk.value);
  viewer.value?.rig.fit(extent.value, view.value);
}

onMounted(() => {
  try {
    if (canvas.value)
      viewer.value = new Viewer(canvas.value, {
        labels: (next) => (labels.value = next),
        drag: (pose) => emit('drag', pose),
      });
  } catch {
    lacksWebGl.value = true;
  }
});
onBeforeUnmount(() => viewer.value?.dispose());

watch([viewer, view, () => props.subject, () => pointCount.value > 0, () => !drawn.value.robot], fit);
watch(
  () => props.colourModes.join(),
  () => (colourMode.value = props.colourModes.at(0) ?? 'sensor'),
);
watchEffect(() => viewer.value?.gizmo.update(props.gizmo));
watchEffect(() => {
  // The layers read the theme's colours from the page, where Vue cannot track them.
  void theme.dark;
  viewer.value?.show(drawn.value, look.value);
});
</script>

<template>
  <section class="card scene" aria-label="3D view">
    <canvas
      ref="canvas"
      tabindex="0"
      role="img"
      :aria-label="`${pointCount} points. Arrow keys pan, Shift and arrows turn, plus and minus zoom.`"
    />
    <component
      :is="label.pickable ? 'button' : 'span'"
      v-for="(label, index) in labels"
      :key="index"
      class="label"
      :class="{ emphasised: label.emphasised }"
      :style="{ left: `${label.x}px`, top: `${label.y}px` }"
      @click="emit('pick', label.text)"
      >{{ label.text }}</component
    >
    <p v-if="lacksWebGl" class="middle muted">
      This computer offers no WebGL, so there is no 3D view. Calibration works without it.
    </p>
    <p v-else-if="!pointCount && placeholder" class="middle muted">{{ placeholder }}</p>
    <div class="bar top">
      <span v-if="!colourModes.length || !content.clouds.length" />
      <SegmentedControl
        v-else
        v-model="colourMode"
        label="Colour"
        :options="colourModes.map((value) => ({ value, label: COLOUR_TITLES[value] }))"
      />
      <div class="row float tools">
        <SegmentedControl v-model="view" label="View" :options="VIEW_OPTIONS" />
        <AppButton kind="quiet" :icon="Scan" label="Fit to data" @click="fit" />
        <JointSliders v-if="content.posed?.unknown?.length" :posed="content.posed" />
        <SceneOptions v-model:show="show" v-model:slice="sliceM" :heights-m="look.heightsM" />
      </div>
    </div>
    <div class="bar bottom">
      <SceneLegend
        v-if="pointCount"
        class="float"
        :content
        :look
        @toggle="hiddenClouds.delete($event) || hiddenClouds.add($event)"
      />
      <div v-if="$slots.default" class="row float extra"><slot /></div>
    </div>
  </section>
</template>

<style scoped>
.scene {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden;
  background: var(--scene);
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  outline-offset: -2px;
}
.label,
.middle,
.bar {
  position: absolute;
  pointer-events: none;
}
.label {
  padding: 1px 5px;
  border-radius: 4px;
  background: color-mix(in srgb, var(--scene) 82%, transparent);
  font-size: 11px;
  white-space: nowrap;
}
button.label {
  outline: 1px solid var(--line-strong);
  background: var(--surface);
  pointer-events: auto;
}
button.label:is(:hover, :focus-visible, .emphasised) {
  outline: 2px solid var(--accent);
  color: var(--text);
}
.emphasised {
  outline: 1px solid;
  background: var(--scene);
  color: var(--scene-free);
  font-weight: 600;
}
.middle {
  top: 50%;
  left: 50%;
  padding: 8px 14px;
  border-radius: 8px;
  background: var(--scene);
  text-align: center;
  translate: -50% -50%;
}
.bar {
  right: 10px;
  left: 10px;
  display: flex;
  flex-wrap: wrap;
  justify-content: space-between;
  gap: 8px;
}
.bar > * {
  pointer-events: auto;
}
.top {
  top: 10px;
  align-items: start;
}
.bottom {
  bottom: 10px;
  align-items: end;
}
.float {
  border-radius: 8px;
  background: color-mix(in srgb, var(--surface) 94%, transparent);
  box-shadow: 0 0 0 1px var(--line) inset;
}
.tools {
  gap: 2px;
  padding-right: 2px;
}
.extra {
  margin-left: auto;
  padding: 6px 12px;
}
</style>
