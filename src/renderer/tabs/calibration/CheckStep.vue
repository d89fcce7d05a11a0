<script setup lang="ts">
import { ArrowRight, RotateCcw } from '@lucide/vue';
import AppButton from '../../components/AppButton.vue';
import FindingList from '../../components/FindingList.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusIcon from '../../components/StatusIcon.vue';
import { useWorkstation } from '../../stores/workstation';
import type { Guide } from '../tab';
import { useRun } from './run';

const props = defineProps<{ guide: Guide }>();
const workstation = useWorkstation();
const run = useRun(props.guide.name);
</script>

<template>
  <SidePanel title="Check the data" hint="Finds what would spoil the run before it starts." :blocked="run.obstacle">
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
      <AppButton kind="primary" class="grow" :blocked="run.obstacle" @click="run.step = 'Capture'"
        >Continue<ArrowRight
      /></AppButton>
    </template>
  </SidePanel>
</template>

<style scoped>
.passed {
  align-items: start;
}
</style>
