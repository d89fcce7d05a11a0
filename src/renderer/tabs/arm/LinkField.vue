<script setup lang="ts">
import { MousePointerClick } from '@lucide/vue';
import { computed } from 'vue';
import { ROOM } from '../../../shared/arm-setup';
import AppButton from '../../components/AppButton.vue';
import { useRobotModel } from '../../stores/robot-model';
import { useRun } from '../calibration/run';
import { useBench, type Pointing } from './state';

const props = defineProps<{ name: Pointing; label: string; proposed?: string }>();
const run = useRun('arm');
const bench = useBench();
const model = useRobotModel();
const chosen = computed(() => run.setup[props.name] ?? '');
const shown = (link: string): string => (link === ROOM ? 'The room' : link);
</script>

<template>
  <div class="row">
    <span class="name" aria-hidden="true">Carried by</span>
    <select
      class="grow"
      :aria-label="label"
      :value="chosen"
      @change="bench.rearrange({ [name]: ($event.target as HTMLSelectElement).value || undefined })"
    >
      <option value="">{{ proposed && !chosen ? `${shown(proposed)} (proposed)` : 'As proposed' }}</option>
      <option v-for="link in [ROOM, ...(model?.robot.links.map((each) => each.name) ?? [])]" :key="link" :value="link">
        {{ shown(link) }}
      </option>
    </select>
    <AppButton
      :icon="MousePointerClick"
      :kind="bench.pointing === name ? 'primary' : undefined"
      :label="`Point at the ${label.toLowerCase()} in the 3D view`"
      :aria-pressed="bench.pointing === name"
      :blocked="model ? undefined : 'Import the URDF first.'"
      @click="bench.pointing = bench.pointing === name ? undefined : name"
    />
  </div>
</template>

<style scoped>
.name {
  flex: none;
  width: 68px;
}
</style>
