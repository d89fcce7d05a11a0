<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import { useRun } from '../calibration/run';
import CoverageTable from './CoverageTable.vue';
import ParameterList from './ParameterList.vue';
import PlanView from './PlanView.vue';
import SampleList from './SampleList.vue';
import { useBench } from './state';
import { useStudio } from './studio';

const run = useRun('arm');
const bench = useBench();
const studio = useStudio();

const panes = computed(() => {
  if (run.step === 'Capture' && studio.isOpen) return ['Coverage', 'Plan'];
  if (run.step === 'Review') return ['Parameters', 'Samples', 'Plan'];
  return run.step === 'Solve' ? ['Plan', 'Parameters', 'Samples'] : ['Plan', 'Parameters'];
});
const pane = ref('');
watch(
  () => panes.value.join(),
  () => (pane.value = panes.value[0]),
  { immediate: true },
);
</script>

<template>
  <section class="card stack tables" aria-label="Tables">
    <div class="row">
      <SegmentedControl v-model="pane" label="Table" :options="panes.map((value) => ({ value, label: value }))" />
    </div>
    <CoverageTable v-if="pane === 'Coverage'" />
    <p v-else-if="!bench.proposal" class="muted nothing">Nothing to list yet.</p>
    <PlanView v-else-if="pane === 'Plan'" :proposal="bench.proposal" />
    <SampleList v-else-if="pane === 'Samples'" :samples="bench.review?.samples ?? []" />
    <ParameterList v-else :proposal="bench.proposal" :result="run.step === 'Review' ? run.result : undefined" />
  </section>
</template>

<style scoped>
.tables {
  position: relative;
  flex: none;
  gap: 4px;
  height: clamp(200px, 33vh, 420px);
  padding: 10px 12px 0;
}
.tables :deep(.nothing) {
  margin: auto;
}
.tables :deep(.scroll) {
  min-height: 0;
  padding-right: 6px;
  overflow: auto;
}
.tables :deep(.data-table :is(th, td)) {
  padding-block: 4px;
  vertical-align: middle;
}
.tables :deep(thead th) {
  position: sticky;
  top: 0;
  z-index: 1;
  background: var(--surface);
}
.tables :deep(.switch) {
  width: 44px;
}
.tables :deep(td input) {
  display: block;
}
.tables :deep(.doubt) {
  color: var(--warn);
}
</style>
