<script setup lang="ts">
import { ArrowRight, RotateCcw } from '@lucide/vue';
import { computed, onBeforeUnmount, watch } from 'vue';
import AppButton from '../../components/AppButton.vue';
import FindingList from '../../components/FindingList.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusIcon from '../../components/StatusIcon.vue';
import { useWorkstation } from '../../stores/workstation';
import type { Guide } from '../tab';
import { useRun } from './run';

/** Lets a dragged slider come to rest before the data is read. */
const SETTLE_MS = 200;

const props = defineProps<{ guide: Guide }>();
const workstation = useWorkstation();
const run = useRun(props.guide.name);

const spoiled = computed(() => run.report?.findings.some(({ severity }) => severity === 'error'));
const blocked = computed(() => {
  if (!run.report) return workstation.busy ? 'Checking…' : 'Run the check first.';
  return spoiled.value ? 'The run cannot succeed with the problem above.' : undefined;
});

// Each set of inputs is checked once by itself. After a cancel or a failure it is the user's turn.
let triedKey: string | undefined;
let timer: number | undefined;
watch(
  [() => run.checkKey, () => workstation.jobs.length],
  ([key, jobCount]) => {
    clearTimeout(timer);
    if (run.report || jobCount || key === triedKey) return;
    timer = window.setTimeout(() => {
      triedKey = key;
      void run.check();
    }, SETTLE_MS);
  },
  { immediate: true },
);
onBeforeUnmount(() => clearTimeout(timer));
</script>

<template>
  <SidePanel title="Check the data" hint="Finds what would spoil the run before it starts." :blocked>
    <slot />
    <section v-if="run.report" class="stack">
      <h3>Checks</h3>
      <FindingList :findings="run.report.findings" />
      <p v-for="line in run.report.passed" :key="line" class="row passed"><StatusIcon status="good" />{{ line }}</p>
    </section>
    <template #actions>
      <AppButton :icon="RotateCcw" :blocked="workstation.busy" @click="run.check">{{
        run.report ? 'Check again' : 'Run check'
      }}</AppButton>
      <AppButton kind="primary" class="grow" :blocked @click="run.step = 'Capture'">Continue<ArrowRight /></AppButton>
    </template>
  </SidePanel>
</template>

<style scoped>
.passed {
  align-items: start;
}
</style>
