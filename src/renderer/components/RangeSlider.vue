<script setup lang="ts">
import { SliderRange, SliderRoot, SliderThumb, SliderTrack } from 'reka-ui';

/** One thumb for each label. */
defineProps<{ labels: string[]; min: number; max: number; step: number }>();
const model = defineModel<number[]>({ required: true });
</script>

<template>
  <SliderRoot v-model="model" class="slider" :min :max :step>
    <SliderTrack class="track"><SliderRange class="range" /></SliderTrack>
    <SliderThumb v-for="label in labels" :key="label" class="thumb" :aria-label="label" />
  </SliderRoot>
</template>

<style>
.slider {
  position: relative;
  display: flex;
  align-items: center;
  height: 22px;
  cursor: pointer;
  touch-action: none;
}
.slider .track {
  position: relative;
  flex: 1;
  height: 4px;
  border-radius: 2px;
  background: var(--line-strong);
}
.slider .range {
  position: absolute;
  height: 100%;
  border-radius: 2px;
  background: var(--accent-fill);
}
.slider .thumb {
  width: 14px;
  height: 14px;
  border: 2px solid var(--accent-fill);
  border-radius: 50%;
  background: white;
}
</style>
