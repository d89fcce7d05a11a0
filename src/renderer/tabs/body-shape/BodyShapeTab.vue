<script setup lang="ts">
import { computed, reactive, ref, watch, watchEffect } from 'vue';
import { outlineAt, summariesOf, type ShapeName } from '../../../shared/body-shape/model';
import { polygonAround } from '../../../shared/body-shape/outline';
import { fillBetween } from '../../../shared/body-shape/zones';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import { IDENTITY } from '../../../shared/pose';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import type { SceneContent } from '../../scene/content';
import { cloudsOf, snapshotContent } from '../../scene/placement';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import CalibrationFrame from '../calibration/CalibrationFrame.vue';
import { useRun } from '../calibration/run';
import TopicPicker from '../calibration/TopicPicker.vue';
import { topicsOf } from '../calibration/topics';
import { OPEN_POSE, outlineFigure, robotAt } from './drawing';
import { guide } from './guide';
import PoseSliders from './PoseSliders.vue';
import ShapeTable from './ShapeTable.vue';
import SweepView from './SweepView.vue';

const VIEWS = [
  { value: 'sweep', label: 'Sweep a robot' },
  { value: 'fit', label: 'Fit the shape' },
];

const [session, workstation] = [useSession(), useWorkstation()];
const run = useRun('body-shape');
const shown = session.keep('body-shape view', () =>
  reactive({ view: workstation.source?.live && !run.result ? 'sweep' : 'fit' }),
);
watchEffect(() => (run.aside = shown.view === 'sweep'));
const pose = ref(OPEN_POSE);
const shape = ref<ShapeName>('tapered_capsule');
watch(
  () => run.result?.metrics.shape as ShapeName | undefined,
  (chosen) => (shape.value = chosen ?? shape.value),
  { immediate: true },
);

const model = computed(() => summariesOf(run.result).find((each) => each.shape === shape.value)?.model);
const preview = computed(() => ({
  ...snapshotContent(run.snapshot, cloudsOf(run.snapshot, topicsOf(run))),
  nearRobot: true,
}));
const reviewed = computed((): SceneContent => {
  if (!model.value) return preview.value;
  const corners = polygonAround([outlineAt(model.value, pose.value.arm, pose.value.wrist_yaw)], 0, 60);
  return {
    frame: BASE_FOOTPRINT,
    clouds: run.review?.clouds.map(({ name, xyz }) => ({ name, xyz, pose: IDENTITY, colour: '--series-1' })) ?? [],
    figures: [outlineFigure(shape.value, '--series-0', corners, fillBetween(corners))],
    posed: robotAt(run.snapshot?.posed?.model, pose.value),
    nearRobot: true,
  };
});

function fit(captureId: string): Promise<void> {
  [run.captureIds, run.step, shown.view] = [[captureId], 'Solve', 'fit'];
  return run.solve([captureId]);
}
</script>

<template>
  <CalibrationFrame v-if="shown.view === 'fit'" :guide :preview :reviewed>
    <template #head><SegmentedControl v-model="shown.view" label="Task" :options="VIEWS" /></template>
    <template
      v-if="model && run.step === 'Review' && (model.arm_extensions.length > 1 || model.wrist_yaws.length > 1)"
      #scene
      ><PoseSliders v-model="pose" :model
    /></template>
    <template #check>
      <TopicPicker :topics="topicsOf(run)" @choose="run.choose({ topics: $event })" />
      <AppButton
        v-if="!workstation.source?.hasDescription"
        :blocked="workstation.busy"
        @click="call('source.importUrdf')"
        >Import URDF or xacro…</AppButton
      >
    </template>
    <template #review="{ result }"><ShapeTable v-model="shape" :result /></template>
  </CalibrationFrame>
  <template v-else>
    <div class="row page-head">
      <h1 class="grow">Body shape</h1>
      <SegmentedControl v-model="shown.view" label="Task" :options="VIEWS" />
    </div>
    <SweepView @captured="fit" />
  </template>
</template>
