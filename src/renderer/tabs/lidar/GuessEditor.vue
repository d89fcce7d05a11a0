<script setup lang="ts">
import { Check, Move3d } from '@lucide/vue';
import { computed } from 'vue';
import { GUESS_ORIGINS } from '../../../shared/calibrations';
import AppButton from '../../components/AppButton.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import { useRun } from '../calibration/run';
import type { GuessEditing } from './guess-editing';
import PoseFields from './PoseFields.vue';

const ORIGIN_TITLES = { auto: 'Automatic', tf: 'TF', urdf: 'URDF', none: 'None' };
const ORIGIN_TEXTS = {
  user: 'Your own guess',
  tf: 'From TF',
  urdf: 'From the URDF',
  none: 'No guess: the pose is searched for',
};
const MODES = [
  { value: 'translate', label: 'Move' },
  { value: 'rotate', label: 'Turn' },
] as const;

const editing = defineModel<GuessEditing>({ required: true });
const run = useRun('align');
const origins = computed(() =>
  GUESS_ORIGINS.map((value) => {
    const lacking =
      (value === 'tf' || value === 'urdf') && editing.value.lidars.filter((lidar) => lidar[value]).length < 2;
    return {
      value,
      label: ORIGIN_TITLES[value],
      blocked: lacking ? `No ${ORIGIN_TITLES[value]} ties these lidars together.` : undefined,
    };
  }),
);
</script>

<template>
  <section class="stack">
    <h3>Starting guess</h3>
    <SegmentedControl
      label="Take the guess from"
      :options="origins"
      :model-value="run.setup.guess ?? 'auto'"
      @update:model-value="run.choose({ guess: $event })"
    />
    <div
      v-for="lidar in editing.lidars.slice(1)"
      :key="lidar.topic"
      class="stack inset"
      role="group"
      :aria-label="`Guess for ${lidar.frame}`"
    >
      <div class="row">
        <div class="grow">
          <p class="clip">
            <strong>{{ lidar.frame }}</strong>
          </p>
          <p class="muted small">{{ ORIGIN_TEXTS[editing.guessOf(lidar).origin] }}</p>
        </div>
        <AppButton v-if="editing.guessOf(lidar).origin === 'user'" kind="quiet" @click="editing.set(lidar)"
          >Reset</AppButton
        >
        <AppButton
          :icon="editing.topic === lidar.topic ? Check : Move3d"
          @click="editing.topic = editing.topic === lidar.topic ? undefined : lidar.topic"
        >
          {{ editing.topic === lidar.topic ? 'Done' : 'Adjust' }}
        </AppButton>
      </div>
      <template v-if="editing.topic === lidar.topic">
        <div class="row">
          <p class="muted small grow">
            Drag the handles in the view, or type its pose in {{ editing.lidars[0].frame }}.
          </p>
          <SegmentedControl v-model="editing.mode" label="Handles" :options="MODES" />
        </div>
        <PoseFields :model-value="editing.poseOf(lidar)" @update:model-value="editing.set(lidar, $event)" />
      </template>
    </div>
  </section>
</template>
