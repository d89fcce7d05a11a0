<script setup lang="ts">
import { FileOutput } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { RadarSetup } from '../../../shared/calibrations';
import type { StoredResult } from '../../../shared/project';
import { placementWords, radarMetricsOf } from '../../../shared/radar';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useWorkstation } from '../../stores/workstation';
import { captureIdsOf, useRun } from '../calibration/run';
import PairList from './PairList.vue';

const props = defineProps<{ result: StoredResult }>();
const workstation = useWorkstation();
const run = useRun('radar');
const saved = ref<string>();

const metrics = computed(() => radarMetricsOf(props.result.metrics));

/** Solves again. A result that was never accepted gives way to the new one. */
async function choose(op: 'delete' | 'restore', index: number): Promise<void> {
  const { result } = props;
  const { deleted = [], kept = [] }: RadarSetup = result.provenance.setup;
  const wasPending = run.state.pending?.id === result.id;
  const others = (indices: number[]): number[] => indices.filter((each) => each !== index);
  await run.choose({
    deleted: op === 'delete' ? [...deleted, index] : others(deleted),
    kept: op === 'restore' && !deleted.includes(index) ? [...kept, index] : others(kept),
  });
  await run.solve(captureIdsOf(result));
  if (wasPending) await call('result.discard', { resultId: result.id });
}

async function save(): Promise<void> {
  saved.value = await call('radar.savePairs', { resultId: props.result.id });
}
</script>

<template>
  <section v-if="metrics.pairs" class="stack pairs">
    <h3>Pairs</h3>
    <p v-if="metrics.nextPlacement">One more would help most {{ placementWords(metrics.nextPlacement) }}.</p>
    <PairList :pairs="metrics.pairDetails" :blocked="workstation.busy" @choose="choose" />
    <AppButton :icon="FileOutput" @click="save">Save pairs…</AppButton>
    <StatusNote v-if="saved" role="status" status="good" message="Written" :advice="saved" />
  </section>
</template>

<style scoped>
/* The pose comes first. */
.pairs {
  order: 1;
}
</style>
