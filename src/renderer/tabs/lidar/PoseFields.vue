<script setup lang="ts">
import { computed, reactive, watch } from 'vue';
import { fromXyzRpy, rpyOf, translationOf, type Pose } from '../../../shared/pose';
import { AXES } from '../../../shared/result';
import { DEGREE, vectorAt } from '../../../shared/vector';
import { parseNumber } from '../../text/units';

const pose = defineModel<Pose>({ required: true });
const refused = reactive(new Map<number, string>());
const numbers = computed(() => [...translationOf(pose.value), ...rpyOf(pose.value)]);
const unitOf = (index: number): number => (index < 3 ? 0.001 : DEGREE);
const shown = (index: number): string =>
  refused.get(index) ?? String(Number((numbers.value[index] / unitOf(index)).toFixed(index < 3 ? 1 : 2)));

function set(index: number, event: Event): void {
  const { value } = event.target as HTMLInputElement;
  const typed = parseNumber(value);
  if (typed === undefined) return void refused.set(index, value);
  refused.delete(index);
  const changed = numbers.value.with(index, typed * unitOf(index));
  pose.value = fromXyzRpy(vectorAt(changed, 0), vectorAt(changed, 3));
}

watch(
  () => pose.value.join(),
  () => refused.clear(),
);
</script>

<template>
  <div class="fields">
    <label v-for="(axis, index) in AXES" :key="axis">
      <span class="muted small">{{ axis }} ({{ index < 3 ? 'mm' : '°' }})</span>
      <input
        type="text"
        class="number"
        inputmode="decimal"
        :value="shown(index)"
        :aria-invalid="refused.has(index)"
        @change="set(index, $event)"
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
