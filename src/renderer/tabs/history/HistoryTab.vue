<script setup lang="ts">
import { ArrowRight, History } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { CALIBRATION_NAMES, titleOf, type CalibrationName } from '../../../shared/calibrations';
import { inTimeOrder, seriesOf } from '../../../shared/history';
import type { StoredResult } from '../../../shared/project';
import { changesBetween } from '../../../shared/quantities';
import AppButton from '../../components/AppButton.vue';
import ChangeTable from '../../components/ChangeTable.vue';
import EmptyState from '../../components/EmptyState.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import { useSession } from '../../stores/session';
import { dateAndTime } from '../../text/units';
import { nextAction } from '../calibration/next';
import ResultsPanel from './ResultsPanel.vue';
import SeriesChart from './SeriesChart.vue';

const PANES = [
  { value: 'time', label: 'Over time' },
  { value: 'compare', label: 'Compare two' },
] as const;

const session = useSession();
const usable = (name: CalibrationName): StoredResult[] =>
  inTimeOrder(session.project.calibrations[name].results.filter(({ verdict }) => verdict !== 'failed'));
const names = computed(() => CALIBRATION_NAMES.filter((each) => usable(each).length > 0));
const name = session.keep('history', () => ref(names.value[0]));
const pane = ref<'time' | 'compare'>('time');
const [chosenId, againstId] = [ref<string>(), ref<string>()];

const results = computed(() => (name.value ? usable(name.value) : []));
const current = computed(() => name.value && session.project.calibrations[name.value].current);
const reference = computed(() => current.value ?? results.value[results.value.length - 1]);
const chosen = computed(() => results.value.find(({ id }) => id === chosenId.value) ?? reference.value);
const against = computed(() => {
  const others = results.value.filter((each) => each !== chosen.value);
  return (
    others.find(({ id }) => id === againstId.value) ??
    others.find(({ id }) => id === current.value?.id) ??
    others.at(-1)
  );
});
const groups = computed(() => {
  const all = seriesOf(results.value, reference.value);
  return [...new Set(all.map(({ group }) => group))].map((group) => ({
    group,
    series: all.filter((each) => each.group === group),
  }));
});
const pair = computed(() => inTimeOrder(against.value ? [chosen.value, against.value] : []));
const changes = computed(() => (pair.value.length ? changesBetween(pair.value[0], pair.value[1]) : []));
const next = computed(() => nextAction(session.project));

watch(names, (now) => now.includes(name.value) || (name.value = now[0]), { immediate: true });
</script>

<template>
  <h1 class="page-head">History</h1>
  <EmptyState
    v-if="!reference"
    :icon="History"
    title="No results yet"
    text="Each result is kept, so that you can follow a robot over time, and go back."
  >
    <AppButton kind="primary" @click="session.tab = next.tab">{{ next.label }}<ArrowRight /></AppButton>
  </EmptyState>
  <div v-else class="split">
    <section class="card pane" aria-label="Parameters">
      <div class="row pane-bar">
        <select v-model="name" aria-label="Calibration">
          <option v-for="each in names" :key="each" :value="each">{{ titleOf(each) }}</option>
        </select>
        <SegmentedControl v-model="pane" label="Show" :options="PANES" />
        <span class="grow" />
        <label v-if="pane === 'compare' && against" class="row muted"
          >{{ chosen.id }} against
          <select :value="against.id" @change="againstId = ($event.target as HTMLSelectElement).value">
            <option v-for="{ id, createdAt } in results.filter((each) => each !== chosen)" :key="id" :value="id">
              {{ id }}, {{ dateAndTime(createdAt) }}
            </option>
          </select>
        </label>
      </div>
      <div class="pane-content padded" tabindex="0">
        <template v-if="pane === 'time'">
          <template v-for="{ group, series } in groups" :key="group">
            <h2>{{ group || 'Parameters' }}</h2>
            <div class="charts">
              <SeriesChart
                v-for="each in series"
                :key="each.name"
                :series="each"
                :chosen-id="chosen.id"
                @choose="chosenId = $event"
              />
            </div>
          </template>
          <p class="muted small">
            Each dot is a result's distance from {{ reference.id }}, oldest first, with a bar of 1 sigma. A hollow dot
            was not determined by its data.
          </p>
        </template>
        <ChangeTable v-else-if="changes.length" :changes :from="pair[0].id" :to="pair[1].id" />
        <p v-else class="muted">
          {{
            against
              ? 'These two results have no transform or parameter in common.'
              : 'There is only one result so far. Calibrate again to compare.'
          }}
        </p>
      </div>
    </section>
    <ResultsPanel
      :results
      :chosen
      :current
      :stale="session.project.calibrations[name].stale"
      @choose="chosenId = $event"
    />
  </div>
</template>

<style scoped>
.charts {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 10px;
}
select {
  color: var(--text);
}
</style>
