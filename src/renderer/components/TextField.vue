<script setup lang="ts">
import { ref, watch } from 'vue';

const props = defineProps<{ value: string | number }>();
const emit = defineEmits<{ commit: [text: string] }>();

// What is being typed must outlast a redraw, which a save of the field before can bring at any moment.
const draft = ref(String(props.value));
watch(
  () => props.value,
  (value) => (draft.value = String(value)),
);
</script>

<template>
  <input v-model="draft" type="text" spellcheck="false" @change="emit('commit', draft)" />
</template>
