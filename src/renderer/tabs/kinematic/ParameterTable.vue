<script setup lang="ts">
import { computed, ref } from 'vue';
import type { KinematicReview } from '../../../shared/kinematic-review';
import type { StoredResult } from '../../../shared/project';
import FreeParameters from '../../components/FreeParameters.vue';
import { toggled, useBench } from './state';

const props = defineProps<{ review: KinematicReview; result?: StoredResult }>();
const bench = useBench();
const filter = ref('');
const all = ref(false);

const step = computed(() => bench.steps.at(bench.stepAt));
// A parameter that is switched off stays in the list, so that it can be switched on again.
const everFree = new Set<string>();
const rows = computed(() => {
  for (const name of bench.steps.flatMap(({ free }) => free)) everFree.add(name);
  const solved = new Map(props.result?.parameters?.map((parameter) => [parameter.name, parameter]));
  const wanted = filter.value.trim().toLowerCase();
  const isListed = (name: string): boolean =>
    wanted ? name.toLowerCase().includes(wanted) : all.value || everFree.has(name) || solved.has(name);
  return props.review.parameters
    .filter(({ name }) => isListed(name))
    .map((parameter) => ({
      ...parameter,
      free: !!step.value?.free.includes(parameter.name),
      solved: solved.get(parameter.name),
    }));
});

const setFree = (name: string, on: boolean): Promise<void> =>
  bench.changeStep(({ free }) => ({ free: toggled(free, [name], on) }));
</script>

<template>
  <div class="row tools">
    <label class="row small"><input v-model="all" type="checkbox" />All</label>
    <input
      v-model="filter"
      type="text"
      class="filter"
      placeholder="Find"
      aria-label="Find a parameter"
      spellcheck="false"
    />
    <select v-if="step" v-model="bench.stepAt" class="grow" aria-label="Step whose switches are shown">
      <option v-for="({ name }, at) in bench.steps" :key="at" :value="at">Free in {{ name }}</option>
    </select>
  </div>
  <FreeParameters :rows with-initial :with-result="!!result" :locked="!step" @free="setFree" />
</template>

<style scoped>
.filter {
  width: 120px;
}
</style>
