<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import TableCard from '../../components/TableCard.vue';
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
  <TableCard v-model="pane" :panes>
    <CoverageTable v-if="pane === 'Coverage'" />
    <p v-else-if="!bench.proposal" class="muted nothing">Nothing to list yet.</p>
    <PlanView v-else-if="pane === 'Plan'" :proposal="bench.proposal" />
    <SampleList v-else-if="pane === 'Samples'" :samples="bench.review?.samples ?? []" />
    <ParameterList v-else :proposal="bench.proposal" :result="run.step === 'Review' ? run.result : undefined" />
  </TableCard>
</template>
