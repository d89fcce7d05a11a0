<script setup lang="ts">
import { FileCog } from '@lucide/vue';
import { computed, ref } from 'vue';
import { IDENTITY } from '../../../shared/pose';
import { ESTIMATORS, radarSettings, type Estimator } from '../../../shared/settings/radar';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import StatusNote from '../../components/StatusNote.vue';
import { counted } from '../../text/units';
import { useRun } from '../calibration/run';
import PoseFields from '../lidar/PoseFields.vue';

const TITLES: Record<Estimator, string> = {
  yaw_only_rotation_2d: 'Yaw only',
  svd_2d: 'x, y and yaw',
  svd_3d: 'All six axes',
  roll_zero_3d: 'All but roll',
};
const ORIGINS = [
  { value: 'tf', label: "The robot's" },
  { value: 'typed', label: 'Typed' },
  { value: 'none', label: 'None' },
];

const run = useRun('radar');
const imported = ref<{ count: number; ignored: string[] }>();
const origin = computed(() => (run.setup.initial ? 'typed' : run.setup.noGuess ? 'none' : 'tf'));
const estimator = computed(() =>
  String(run.state.settings.transformation_type ?? radarSettings.transformation_type.default).replace(
    'zero_roll',
    'roll_zero',
  ),
);

const setOrigin = (to?: string): Promise<void> =>
  run.choose({ initial: to === 'typed' ? [...IDENTITY] : undefined, noGuess: to === 'none' || undefined });

async function importParameters(): Promise<void> {
  imported.value = await call('radar.importParameters');
}
</script>

<template>
  <label class="row">
    <span class="name">Solve for</span>
    <select
      class="grow"
      :value="estimator"
      @change="
        run.setSettings({ ...run.state.settings, transformation_type: ($event.target as HTMLSelectElement).value })
      "
    >
      <option v-for="name in ESTIMATORS" :key="name" :value="name">{{ TITLES[name] }} ({{ name }})</option>
    </select>
  </label>
  <div class="row">
    <span class="name">Initial pose</span>
    <SegmentedControl
      class="grow"
      label="Initial pose"
      :options="ORIGINS"
      :model-value="origin"
      @update:model-value="setOrigin"
    />
  </div>
  <div v-if="run.setup.initial" class="stack">
    <p class="muted small">The lidar, in the radar's frame.</p>
    <PoseFields :model-value="run.setup.initial" @update:model-value="run.choose({ initial: [...$event] })" />
  </div>
  <AppButton :icon="FileCog" @click="importParameters">Import ROS 2 parameters…</AppButton>
  <StatusNote
    v-if="imported"
    role="status"
    status="good"
    :message="`Imported ${counted(imported.count, 'parameter')}.`"
    :advice="imported.ignored.length ? `Ignored: ${imported.ignored.join(', ')}` : undefined"
  />
</template>

<style scoped>
.name {
  width: 72px;
  font-weight: 500;
}
</style>
