<script setup lang="ts">
import { computed } from 'vue';
import { useWorkstation } from '../../stores/workstation';
import { useRun } from '../calibration/run';

const props = defineProps<{ used: readonly string[] }>();
const workstation = useWorkstation();
const run = useRun('self-filter');

const chosen = computed({
  get: () => run.setup.topics ?? [...props.used],
  set: (topics) => run.choose({ topics: topics.length ? topics : undefined }),
});
const offered = computed(() => {
  const topics = workstation.source?.topics.filter(({ type }) => /\/(PointCloud2|LaserScan)$/.test(type)) ?? [];
  return [...new Set([...topics.map(({ name }) => name), ...chosen.value])];
});
</script>

<template>
  <section v-if="offered.length > 1" class="stack">
    <h3>Topics</h3>
    <label v-for="topic in offered" :key="topic" class="row" :title="topic">
      <input v-model="chosen" type="checkbox" :value="topic" />
      <span class="clip grow">{{ topic }}</span>
    </label>
  </section>
</template>
