<script setup lang="ts">
import { computed } from 'vue';
import { degrees, millimetres } from '../text/units';
import RangeSlider from './RangeSlider.vue';

const props = defineProps<{ label: string; slides: boolean; min: number; max: number }>();
/** In metres or radians. */
const position = defineModel<number>({ required: true });

const STEPS = 100;
const range = computed(() => props.max - props.min || 1);
const step = computed({
  get: () => [Math.max(0, Math.min(STEPS, Math.round((STEPS * (position.value - props.min)) / range.value)))],
  set: ([value]) => (position.value = Math.min(props.max, props.min + (value / STEPS) * range.value)),
});
</script>

<template>
  <div>
    <p class="row">
      <span class="grow clip" :title="label">{{ label }}</span>
      <span class="muted number">{{ slides ? millimetres(position, 0) : degrees(position, 0) }}</span>
    </p>
    <RangeSlider v-model="step" :labels="[label]" :min="0" :max="STEPS" :step="1" />
  </div>
</template>
