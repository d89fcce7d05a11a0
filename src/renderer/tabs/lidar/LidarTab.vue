<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { compose, fromRows, IDENTITY, invert, type Pose } from '../../../shared/pose';
import type { Transform } from '../../../shared/result';
import type { SceneContent } from '../../scene/content';
import { mountOf, snapshotContent } from '../../scene/placement';
import { describeChange } from '../../text/pose';
import CalibrationFrame from '../calibration/CalibrationFrame.vue';
import { useRun } from '../calibration/run';
import TopicPicker from '../calibration/TopicPicker.vue';
import { topicsOf } from '../calibration/topics';
import { awaitsPick } from './guess';
import { useGuessEditing } from './guess-editing';
import GuessEditor from './GuessEditor.vue';
import { guide } from './guide';
import { placeOnRobot } from './place';
import RivalPicker from './RivalPicker.vue';

const run = useRun('align');
const editing = useGuessEditing(run);
const shownRival = ref(-1);

const T_view_target = computed(() => (editing.lidars.length ? mountOf(editing.lidars[0]) : IDENTITY));
const preview = computed(() =>
  snapshotContent(run.snapshot, editing.lidars, (lidar) => compose(T_view_target.value, editing.poseOf(lidar))),
);
const edited = computed(() => editing.lidars.find(({ topic }) => topic === editing.topic));
const gizmo = computed(
  () => edited.value && { mode: editing.mode, pose: compose(T_view_target.value, editing.poseOf(edited.value)) },
);

const withheld = computed(() => {
  if (shownRival.value >= 0) return 'A rival is shown. Solve from it, or select this result again.';
  return run.result && awaitsPick(run.result) ? 'Pick the right pose and solve again from it first.' : undefined;
});

async function drag(T_view_lidar: Pose): Promise<void> {
  if (edited.value) await editing.set(edited.value, compose(invert(T_view_target.value), T_view_lidar));
}

async function chooseTopics(topics?: string[]): Promise<void> {
  // The user's own guesses are relative to the target.
  await run.choose({ topics, ...(topics?.[0] !== topicsOf(run)[0] && { poses: undefined }) });
}

async function setTarget(event: Event): Promise<void> {
  const target = (event.target as HTMLSelectElement).value;
  await chooseTopics([target, ...topicsOf(run).filter((topic) => topic !== target)]);
}

function withRival(content: SceneContent): SceneContent {
  const rival = run.result?.rivals?.[shownRival.value];
  const parent = content.clouds.find(({ name }) => name === rival?.parent);
  if (!rival || !parent) return content;
  const pose = compose(parent.pose, fromRows(rival.matrix));
  // The residuals belong to the answer, not to its rival.
  const clouds = content.clouds.map((cloud) => ({
    ...cloud,
    residualM: undefined,
    ...(cloud.name === rival.child && { pose }),
  }));
  return { ...content, clouds };
}

function inWords(transform: Transform): string {
  const place = placeOnRobot(transform, run.review);
  const cloud = run.review?.clouds.find(({ name }) => name === transform.child);
  return [
    place && `On the robot, from ${transform.parent}: ${place}.`,
    cloud && `The solve moved it by ${describeChange(cloud.before, cloud.after)}.`,
  ].join(' ');
}

watch(
  () => run.result?.id,
  () => (shownRival.value = -1),
);
</script>

<template>
  <CalibrationFrame :guide :preview :gizmo :withheld :revise="withRival" @drag="drag">
    <template #check
      ><TopicPicker :topics="topicsOf(run)" @choose="chooseTopics" />
      <label v-if="topicsOf(run).length > 1" class="row">
        <span class="muted">Measure from</span>
        <select class="grow" :value="topicsOf(run)[0]" @change="setTarget">
          <option v-for="topic in topicsOf(run).toSorted()" :key="topic">{{ topic }}</option>
        </select>
      </label>
    </template>
    <template #solve><GuessEditor :model-value="editing" /></template>
    <template #review="{ result }"><RivalPicker v-model="shownRival" :result /></template>
    <template #transform="{ transform }"
      ><p class="muted small">{{ inWords(transform) }}</p></template
    >
  </CalibrationFrame>
</template>
