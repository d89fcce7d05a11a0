<script setup lang="ts">
import { computed } from 'vue';
import AppButton from '../../components/AppButton.vue';
import { useWorkstation } from '../../stores/workstation';

const props = defineProps<{ topics: string[] }>();
/** Without topics: back to the data's own lidars. */
const emit = defineEmits<{ choose: [topics?: string[]] }>();
const workstation = useWorkstation();

const offered = computed(() =>
  (workstation.source?.topics ?? []).filter(({ isCloud }) => isCloud).map(({ name }) => name),
);
const absent = computed(() => props.topics.filter((topic) => !offered.value.includes(topic)));
const chosen = computed({ get: () => props.topics, set: (topics) => emit('choose', topics) });
const isLast = (topic: string): boolean => props.topics.join() === topic;
</script>

<template>
  <section class="stack">
    <h3>Lidars</h3>
    <label
      v-for="topic in [...offered, ...absent]"
      :key="topic"
      class="row"
      :title="isLast(topic) ? 'At least one lidar is needed.' : topic"
    >
      <input v-model="chosen" type="checkbox" :value="topic" :disabled="isLast(topic)" />
      <span class="clip grow">{{ topic }}</span>
      <span v-if="absent.includes(topic)" class="problem">not in this data</span>
    </label>
    <p v-if="!offered.length" class="muted">This data has no usable point cloud. The Data tab says why.</p>
    <AppButton v-else-if="absent.length" @click="emit('choose')">Use this data's lidars</AppButton>
  </section>
</template>
