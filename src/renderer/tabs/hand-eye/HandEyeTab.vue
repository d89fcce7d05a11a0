<script setup lang="ts">
import { FileInput, ScanEye } from '@lucide/vue';
import { computed } from 'vue';
import { POSE_TYPE, poseTopicsOf } from '../../../shared/hand-eye';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import TextField from '../../components/TextField.vue';
import { NO_CONTENT, reviewContent } from '../../scene/placement';
import { useWorkstation } from '../../stores/workstation';
import CalibrationFrame from '../calibration/CalibrationFrame.vue';
import { useRun } from '../calibration/run';
import { useSurvey } from '../calibration/survey';
import TopicSelect from '../calibration/TopicSelect.vue';
import { guide } from './guide';

const PLACES = [
  { value: 'hand', label: 'On the hand' },
  { value: 'room', label: 'Fixed in the room' },
] as const;
const FRAMES = { base: 'Base', hand: 'Hand', camera: 'Camera', target: 'Target' } as const;

const workstation = useWorkstation();
const run = useRun('hand-eye');
const survey = useSurvey('hand-eye');

const offered = computed(() => (workstation.source?.topics ?? []).filter(({ type }) => POSE_TYPE.test(type)));
const names = computed(() => offered.value.map(({ name }) => name));
const topics = computed(() => poseTopicsOf(offered.value, run.setup));
const preview = computed(() => (survey.value ? reviewContent(survey.value, 1) : NO_CONTENT));

const rename = (frame: string, name: string): Promise<void> =>
  run.choose({ frames: { ...run.setup.frames, [frame]: name.trim() || undefined } });
</script>

<template>
  <CalibrationFrame :guide :preview :unsuited="offered.length < 2">
    <template #empty>
      <EmptyState
        :icon="ScanEye"
        title="Open the hand's poses and the camera's"
        text="Two CSV files of t, x, y, z, qx, qy, qz, qw, the hand's first; or one YAML file of pairs; or a recording with both as pose topics. Their clocks and rates may differ."
      >
        <AppButton kind="primary" :icon="FileInput" :blocked="workstation.busy" @click="call('handEye.openPoses')"
          >Open pose files…</AppButton
        >
        <AppButton :blocked="workstation.busy" @click="call('source.choose', { folder: false })"
          >Open a recording…</AppButton
        >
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
          @update:model-value="run.choose({ hand: $event, camera: $event === topics[1] ? topics[0] : topics[1] })"
        />
        <TopicSelect
          label="Of the camera"
          :offered="names"
          :model-value="topics[1]"
          @update:model-value="run.choose({ camera: $event, hand: $event === topics[0] ? topics[1] : topics[0] })"
        />
        <AppButton :icon="FileInput" :blocked="workstation.busy" @click="call('handEye.openPoses')"
          >Open pose files…</AppButton
        >
      </section>
    </template>
    <template #solve>
      <section class="stack">
        <h3>Frame names</h3>
        <label v-for="(label, frame) in FRAMES" :key="frame" class="row">
          <span class="grow">{{ label }}</span>
          <TextField :value="run.setup.frames?.[frame] ?? ''" :placeholder="frame" @commit="rename(frame, $event)" />
        </label>
      </section>
    </template>
  </CalibrationFrame>
</template>
