<script setup lang="ts">
import { computed, ref } from 'vue';
import { KINDS, pooledRms, sensorsOfKind } from '../../../shared/kinematic-fits';
import type { KinematicReview, SampleReview } from '../../../shared/kinematic-review';
import RmsChange from '../../components/RmsChange.vue';
import { unitOf } from './fits';
import { fitAt } from './scene';
import { useBench } from './state';

const props = defineProps<{ review: KinematicReview }>();
const bench = useBench();
const order = ref('');

const columns = computed(() =>
  KINDS.map((column) => ({ ...column, sensors: sensorsOfKind(props.review, column.kind) })).filter(
    ({ sensors }) => sensors.length,
  ),
);
const samples = computed(() => {
  const sensors = sensorsOfKind(props.review, order.value);
  const misfit = (sample: SampleReview): number => pooledRms([fitAt(sample, 'after')], sensors) ?? -1;
  return props.review.samples.toSorted((a, b) => misfit(b) - misfit(a));
});

function remarkOn({ status, turned, index }: SampleReview): string {
  if (bench.excluded.includes(index)) return 'Excluded';
  if (status === 'rejected') return 'Rejected as bad';
  return turned.length ? 'Seen 180° round' : '';
}

function viewsOf({ before, after }: SampleReview): { sensor: string; kind: string; before: number; after?: number }[] {
  return before.views.map(({ sensor, rms }, at) => ({
    sensor,
    kind: props.review.sensors.find(({ id }) => id === sensor)?.kind ?? '',
    before: rms,
    after: after?.views[at].rms,
  }));
}

function select({ index }: SampleReview): void {
  bench.selected = bench.selected === index ? undefined : index;
}
</script>

<template>
  <div class="row tools">
    <span class="muted small clip">Click a sample to see it.</span>
    <select v-model="order" aria-label="Order of the samples">
      <option value="">In the bag's order</option>
      <option v-for="{ kind, title } in columns" :key="kind" :value="kind">
        Worst first: {{ title.toLowerCase() }}
      </option>
    </select>
  </div>
  <div class="scroll">
    <table class="data-table" aria-label="Samples">
      <thead>
        <tr>
          <th class="switch">Use</th>
          <th class="wide">Sample</th>
          <th v-for="{ title } in columns" :key="title" class="number">{{ title }}, RMS</th>
        </tr>
      </thead>
      <tbody v-for="sample in samples" :key="sample.index" :class="{ selected: sample.index === bench.selected }">
        <tr class="sample" @click="select(sample)">
          <td @click.stop>
            <input
              type="checkbox"
              :aria-label="`Use sample ${sample.index}`"
              :checked="!bench.excluded.includes(sample.index)"
              @change="bench.setExcluded(sample.index, !($event.target as HTMLInputElement).checked)"
            />
          </td>
          <th scope="row">
            <button :aria-expanded="sample.index === bench.selected" :aria-label="`Show sample ${sample.index}`">
              <span class="muted index">{{ sample.index }}</span>{{ sample.id }}
            </button>
            <span class="small remark">{{ remarkOn(sample) }}</span>
          </th>
          <RmsChange
            v-for="{ kind, sensors, unit } in columns"
            :key="kind"
            :before="pooledRms([sample.before], sensors)"
            :after="pooledRms([sample.after], sensors)"
            :unit
          />
        </tr>
        <tr
          v-for="view in sample.index === bench.selected ? viewsOf(sample) : []"
          :key="view.sensor"
          class="small view"
        >
          <td />
          <th scope="row" class="muted">{{ view.sensor }}</th>
          <RmsChange
            v-for="{ kind } in columns"
            :key="kind"
            v-bind="kind === view.kind ? { before: view.before, after: view.after } : {}"
            :unit="unitOf(kind)"
          />
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.wide {
  width: 40%;
}
.index {
  display: inline-block;
  min-width: 28px;
}
.sample {
  cursor: pointer;
}
.sample:hover {
  background: var(--hover);
}
.selected {
  background: var(--accent-soft);
}
.view > * {
  border-top: 0;
}
.remark {
  margin-left: 8px;
  color: var(--warn);
}
</style>
