<script setup lang="ts">
import { computed } from 'vue';
import type { ArmSampleReview } from '../../../shared/arm-review';
import { useRun } from '../calibration/run';
import RmsChange from '../../components/RmsChange.vue';
import { useBench } from './state';

const MOST_ROWS = 500;

const props = defineProps<{ samples: readonly ArmSampleReview[] }>();
const run = useRun('arm');
const bench = useBench();

/** Once solved, the worst first. */
const rows = computed(() =>
  props.samples.toSorted((a, b) => (b.after?.rmsM ?? 0) - (a.after?.rmsM ?? 0)).slice(0, MOST_ROWS),
);
const toggle = (index: number): Promise<void> =>
  bench.change(({ exclude = [] }) => ({
    exclude: exclude.includes(index)
      ? exclude.filter((each) => each !== index)
      : [...exclude, index].sort((a, b) => a - b),
  }));
</script>

<template>
  <div class="scroll" tabindex="0">
    <table class="data-table" aria-label="Samples">
      <thead>
        <tr>
          <th class="switch">Use</th>
          <th>Sample</th>
          <th>Remark</th>
          <th class="number">Miss (RMS)</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ index, status, before, after } in rows" :key="index" :class="{ chosen: index === bench.selected }">
          <td>
            <input
              type="checkbox"
              :aria-label="`Use sample ${index}`"
              :checked="!run.setup.exclude?.includes(index)"
              @change="toggle(index)"
            />
          </td>
          <th scope="row">
            <button
              :aria-pressed="index === bench.selected"
              @click="bench.selected = index === bench.selected ? undefined : index"
            >
              Sample {{ index }}
            </button>
          </th>
          <td class="doubt">{{ status === 'rejected' ? 'Left out: far from the rest' : '' }}</td>
          <RmsChange :before="before.rmsM" :after="after?.rmsM" unit="m" />
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.chosen {
  background: var(--accent-soft);
}
button:hover {
  text-decoration: underline;
}
</style>
