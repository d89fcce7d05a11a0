<script setup lang="ts">
import { computed, ref } from 'vue';
import type { KinematicReview, ParameterResult } from '../../../shared/kinematic-review';
import type { StoredResult } from '../../../shared/project';
import { shown } from './fits';
import { toggled, useBench } from './state';

const DOUBTS = { held: 'Held: not determined', tied: 'Tied to a held one', determined: '' };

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
    .map((parameter) => ({ ...parameter, solved: solved.get(parameter.name) }));
});

const changeOf = ({ value, initial, unit }: ParameterResult): string =>
  shown(value - initial, unit).replace(/^(?=[\d.]*[1-9])/, '+');

function setFree(name: string, event: Event): Promise<void> {
  const { checked } = event.target as HTMLInputElement;
  return bench.changeStep(({ free }) => ({ free: toggled(free, [name], checked) }));
}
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
  <div class="scroll" tabindex="0">
    <table class="data-table" aria-label="Parameters">
      <thead>
        <tr>
          <th class="switch">Free</th>
          <th>Parameter</th>
          <th class="number">Initial</th>
          <template v-if="result">
            <th class="number">Change</th>
            <th class="number">1 sigma</th>
          </template>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ name, unit, initial, solved } in rows" :key="name">
          <td>
            <input
              type="checkbox"
              role="switch"
              :aria-label="`Free ${name}`"
              :checked="step?.free.includes(name)"
              :disabled="!step"
              @change="setFree(name, $event)"
            />
          </td>
          <th scope="row">{{ name }}</th>
          <td class="number muted">{{ shown(initial, unit) }}</td>
          <template v-if="result">
            <td class="number">{{ solved && changeOf(solved) }}</td>
            <td v-if="solved?.sigma === null" class="number doubt">{{ DOUBTS[solved.status] }}</td>
            <td v-else class="number">{{ solved && `± ${shown(solved.sigma ?? 0, unit)}` }}</td>
          </template>
        </tr>
      </tbody>
    </table>
    <p v-if="!rows.length" class="muted">No parameter matches.</p>
  </div>
</template>

<style scoped>
.filter {
  width: 120px;
}
.switch {
  width: 40px;
  white-space: nowrap;
}
td input {
  display: block;
  margin-left: 4px;
}
.doubt {
  color: var(--warn);
}
</style>
