<script setup lang="ts">
import { Camera, Database } from '@lucide/vue';
import { computed, watch } from 'vue';
import { IMAGE_TYPE, imageTopicsOf, type CameraReview } from '../../../shared/camera-calibration';
import { detailsOf } from '../../../shared/kinematic-review';
import { DEFAULT_TARGET } from '../../../shared/target';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import TargetFields from '../../components/TargetFields.vue';
import { NO_CONTENT } from '../../scene/placement';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import CalibrationFrame from '../calibration/CalibrationFrame.vue';
import { useRun } from '../calibration/run';
import ConnectButton from '../data/ConnectButton.vue';
import { useSurvey } from '../calibration/survey';
import TopicSelect from '../calibration/TopicSelect.vue';
import { useBooth } from './booth';
import BoothPanel from './BoothPanel.vue';
import { guide } from './guide';
import LensTable from './LensTable.vue';
import LiveView from './LiveView.vue';
import PhotoButtons from './PhotoButtons.vue';
import ViewBrowser from './ViewBrowser.vue';

const workstation = useWorkstation();
const session = useSession();
const run = useRun('camera');
const booth = useBooth();
const survey = useSurvey('camera', () => !booth.isOpen);

const offered = computed(() => (workstation.source?.topics ?? []).filter(({ type }) => IMAGE_TYPE.test(type)));
const isPhotographs = computed(() => !workstation.source?.live && session.project.source?.kind === 'images');
const names = computed(() => offered.value.map(({ name }) => name));
const topics = computed(() => imageTopicsOf(offered.value, run.setup));
const target = computed({
  get: () => run.setup.target ?? DEFAULT_TARGET,
  set: (chosen) => run.choose({ target: chosen }),
});
const shown = computed(() => detailsOf<CameraReview>(run.step === 'Review' ? run.review : (survey.value ?? undefined)));
const placeholder = computed(() => {
  if (run.step === 'Solve' && !run.captureIds.length) return 'Tick a capture to see it';
  return run.step === 'Review' || survey.value !== undefined ? 'No images to show' : 'Looking for the board…';
});

const chooseTopics = (...chosen: (string | undefined)[]): Promise<void> =>
  run.choose({ topics: [...new Set(chosen)].filter((name) => name !== undefined) });

// Beside lidars, a live capture takes only the images that the set-up names.
watch(
  () => workstation.source?.live && !run.setup.topics && topics.value.length > 0,
  (unnamed) => unnamed && chooseTopics(...topics.value),
  { immediate: true },
);
</script>

<template>
  <CalibrationFrame :guide :preview="NO_CONTENT" :unsuited="!offered.length" :timeless="isPhotographs || booth.isOpen">
    <template #empty>
      <EmptyState
        :icon="Camera"
        title="Show the camera a board"
        text="Print a board, and take 15 or more pictures of it, tilted and all over the image. Open them as JPEG or PNG files or as a recording, or connect to the robot."
      >
        <PhotoButtons primary />
        <AppButton :icon="Database" :blocked="workstation.busy" @click="call('source.choose', { folder: false })"
          >Open a recording…</AppButton
        >
        <ConnectButton />
        <template #more><TargetFields v-model="target" class="board" boards-only /></template>
      </EmptyState>
    </template>
    <template #view><LiveView v-if="booth.isOpen" /><ViewBrowser v-else :review="shown" :placeholder /></template>
    <template v-if="booth.isOpen" #capture><BoothPanel /></template>
    <template #check>
      <TargetFields v-model="target" boards-only />
      <section class="stack">
        <h3>Images</h3>
        <template v-if="names.length > 1 || !names.includes(topics[0]) || topics.length > 1">
          <TopicSelect
            :label="topics[1] ? 'Left camera' : 'Camera'"
            :offered="names"
            :model-value="topics[0]"
            @update:model-value="chooseTopics($event, topics[1])"
          />
          <TopicSelect
            label="Right camera"
            none="None"
            :offered="names.filter((name) => name !== topics[0])"
            :model-value="topics[1]"
            @update:model-value="chooseTopics(topics[0], $event)"
          />
        </template>
        <div class="row"><PhotoButtons /></div>
      </section>
    </template>
    <template #solve><TargetFields v-model="target" boards-only /></template>
    <template #review="{ result }">
      <LensTable v-for="each in result.cameras" :key="each.name" :calibrated="each" :parameters="result.parameters" />
    </template>
  </CalibrationFrame>
</template>

<style scoped>
.board {
  width: 320px;
  margin-top: 24px;
  text-align: left;
}
</style>
