<script setup lang="ts">
import { Database, FileInput, ScanEye } from '@lucide/vue';
import { computed } from 'vue';
import { poseOrigins, poseTopicsOf, TF } from '../../../shared/hand-eye';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import { NO_CONTENT, reviewContent } from '../../scene/placement';
import { useWorkstation } from '../../stores/workstation';
import CalibrationFrame from '../calibration/CalibrationFrame.vue';
import { useRun } from '../calibration/run';
import ConnectButton from '../data/ConnectButton.vue';
import { useSurvey } from '../calibration/survey';
import TopicSelect from '../calibration/TopicSelect.vue';
import FrameNames from './FrameNames.vue';
import { guide } from './guide';

const PLACES = [
  { value: 'hand', label: 'On the hand' },
  { value: 'room', label: 'Fixed in the room' },
] as const;

const workstation = useWorkstation();
const run = useRun('hand-eye');
const isAhead = computed(() => !!workstation.source?.live && run.readsSource);
const survey = useSurvey('hand-eye', () => !isAhead.value);

const names = computed(() => poseOrigins(workstation.source?.topics ?? []));
const topics = computed(() => poseTopicsOf(workstation.source?.topics ?? [], run.setup));
const preview = computed(() => (survey.value ? reviewContent(survey.value, 1) : NO_CONTENT));

/** Taking the other's topic swaps the two. TF can serve both. */
function choose(side: 0 | 1, name?: string): Promise<void> {
  const other = name !== TF && name === topics.value[1 - side] ? topics.value[side] : topics.value[1 - side];
  return run.choose(side ? { camera: name, hand: other } : { hand: name, camera: other });
}
</script>

<template>
  <CalibrationFrame
    :guide
    :preview
    :blank="isAhead ? 'The path of the hand is drawn after the capture' : undefined"
    :unsuited="topics.includes(undefined)"
  >
    <template #empty>
      <EmptyState
        :icon="ScanEye"
        title="Open the hand's poses and the camera's"
        text="Two CSV files of t, x, y, z, qx, qy, qz, qw, the hand's first; or one YAML file of pairs; or a recording with both as pose topics or in TF. Their clocks and rates may differ."
      >
        <AppButton kind="primary" :icon="FileInput" :blocked="workstation.busy" @click="call('handEye.openPoses')"
          >Open pose files…</AppButton
        >
        <AppButton :icon="Database" :blocked="workstation.busy" @click="call('source.choose', { folder: false })"
          >Open a recording…</AppButton
        >
        <ConnectButton />
      </EmptyState>
    </template>
    <template #check>
      <section class="stack">
        <h3>The camera is</h3>
        <SegmentedControl
          label="Where the camera is"
          :options="PLACES"
          :model-value="run.setup.eyeToHand ? 'room' : 'hand'"
          @update:model-value="run.choose({ eyeToHand: $event === 'room' })"
        />
        <p class="muted small">
          {{
            run.setup.eyeToHand
              ? "The hand holds the target. The camera's poses give the target in the camera's frame."
              : "The target stands still. The camera's poses give the camera in the target's frame."
          }}
        </p>
      </section>
      <section class="stack">
        <h3>Poses</h3>
        <TopicSelect
          label="Of the hand"
          :offered="names"
          :model-value="topics[0]"
          @update:model-value="choose(0, $event)"
        />
        <FrameNames v-if="topics[0] === TF" :roles="['base', 'hand']" in-tf />
        <TopicSelect
          label="Of the camera"
          :offered="names"
          :model-value="topics[1]"
          @update:model-value="choose(1, $event)"
        />
        <FrameNames v-if="topics[1] === TF" :roles="['camera', 'target']" in-tf />
        <AppButton :icon="FileInput" :blocked="workstation.busy" @click="call('handEye.openPoses')"
          >Open pose files…</AppButton
        >
      </section>
    </template>
    <template #solve>
      <section class="stack">
        <h3>Frame names</h3>
        <FrameNames :roles="['base', 'hand', 'camera', 'target']" />
      </section>
    </template>
  </CalibrationFrame>
</template>
