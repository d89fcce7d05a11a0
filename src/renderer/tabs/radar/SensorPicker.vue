<script setup lang="ts">
import { computed } from 'vue';
import { useWorkstation } from '../../stores/workstation';
import { useRun } from '../calibration/run';

const workstation = useWorkstation();
const run = useRun('radar');

const sensors = computed(() => {
  const topics = workstation.source?.topics ?? [];
  return (['lidar', 'radar'] as const).map((sensor, index) => ({
    sensor,
    title: ['Lidar', 'Radar'][index],
    likeliest: run.report?.sensors.at(index)?.topic,
    offered: topics.filter(
      ({ isCloud, type }) => isCloud || (sensor === 'radar' && /\/Radar(Tracks|Scan)$/.test(type)),
    ),
  }));
});
</script>

<template>
  <label v-for="{ sensor, title, likeliest, offered } in sensors" :key="sensor" class="stack">
    <strong>{{ title }}</strong>
    <select
      :value="run.setup[sensor] ?? ''"
      @change="run.choose({ [sensor]: ($event.target as HTMLSelectElement).value || undefined })"
    >
      <option value="">{{ likeliest && !run.setup[sensor] ? likeliest : 'The likeliest topic' }}</option>
      <option v-for="{ name } in offered.filter((it) => run.setup[sensor] || it.name !== likeliest)" :key="name">
        {{ name }}
      </option>
    </select>
  </label>
</template>

<style scoped>
label {
  gap: 4px;
}
</style>
