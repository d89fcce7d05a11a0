<script setup lang="ts">
defineProps<{
  label: string;
  offered: readonly string[];
  /** Words for choosing no topic, where that is allowed. */
  none?: string;
}>();
const topic = defineModel<string>();
</script>

<template>
  <label class="row">
    <span class="grow">{{ label }}</span>
    <select
      :value="topic ?? ''"
      :title="topic"
      @change="topic = ($event.target as HTMLSelectElement).value || undefined"
    >
      <option v-if="none" value="">{{ none }}</option>
      <option v-for="name in offered" :key="name">{{ name }}</option>
      <option v-if="topic && !offered.includes(topic)" :value="topic">{{ topic }} (not in this data)</option>
    </select>
  </label>
</template>

<style scoped>
select {
  width: 62%;
  text-overflow: ellipsis;
}
</style>
