<script setup lang="ts">
import { useRun } from './run';

const props = defineProps<{ name: 'arm' | 'kinematic' }>();
defineEmits<{ toggle: [] }>();
const run = useRun(props.name);
</script>

<template>
  <label v-if="run.captureIds.length > 1" class="row">
    <input type="checkbox" :checked="run.setup.validateLast" @change="$emit('toggle')" />
    Keep the last capture out, to validate the answer
  </label>
</template>
