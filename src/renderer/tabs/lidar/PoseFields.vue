<script setup lang="ts">
import { computed, reactive, watch } from 'vue';
import { fromXyzRpy, rpyOf, translationOf, type Pose } from '../../../shared/pose';
import { AXES } from '../../../shared/result';
import { DEGREE, vectorAt } from '../../../shared/vector';
import TextField from '../../components/TextField.vue';
import { parseNumber } from '../../text/units';

const pose = defineModel<Pose>({ required: true });
const refused = reactive(new Set<number>());
const numbers = computed(() => [...translationOf(pose.value), ...rpyOf(pose.value)]);
const unitOf = (index: number): number => (index < 3 ? 0.001 : DEGREE);
const shown = (index: number): string =>
  String(Number((numbers.value[index] / unitOf(index)).toFixed(index < 3 ? 1 : 2)));

function set(index: number, text: string): void {
  const typed = parseNumber(text);
  if (typed === undefined) return void refused.add(index);
  refused.delete(index);
  const changed = numbers.value.with(index, typed * unitOf(index));
  pose.value = fromXyzRpy(vectorAt(changed, 0), vectorAt(changed, 3));
}

// A drag overwrites text that was refused.
AXES.forEach((_, index) =>
  watch(
    () => shown(index),
    () => refused.delete(index),
  ),
);
</script>

<template>
  <div class="fields">
    <label v-for="(axis, index) in AXES" :key="axis">
      <span class="muted small">{{ axis }} ({{ index < 3 ? 'mm' : '°' }})</span>
      <TextField
        class="number"
        inputmode="decimal"
        :value="shown(index)"
        :aria-invalid="refused.has(index)"
        @commit="set(index, $event)"
      />
    </label>
  </div>
  <p v-if="refused.size" class="problem" role="alert">Type a number, such as -120.5.</p>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 6px 8px;
}
input {
  width: 100%;
}
</style>
