<script setup lang="ts">
import { ArrowRight } from '@lucide/vue';
import { computed } from 'vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import StatusNote from '../../components/StatusNote.vue';
import TextField from '../../components/TextField.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { nextAction } from '../calibration/next';
import { statusOf } from '../calibration/status';
import NoSource from '../data/NoSource.vue';
import SourceScene from '../data/SourceScene.vue';
import type { Tab } from '../tab';
import CalibrationCard from './CalibrationCard.vue';
import DriftCard from './DriftCard.vue';

const props = defineProps<{ tabs: Tab[] }>();
const workstation = useWorkstation();
const session = useSession();

const next = computed(() => nextAction(session.project));
const calibrations = props.tabs.flatMap((tab) => (tab.guide ? { tab, guide: tab.guide } : []));
const used = computed(() =>
  calibrations.filter(({ guide }) => statusOf(session.project.calibrations[guide.name]) !== 'none'),
);
/** Few robots need every calibration, so those that this one has come first, and then the one to do next. */
const ordered = computed(() => {
  const rank = (each: (typeof calibrations)[number]): number =>
    used.value.includes(each) ? 0 : each.tab.id === next.value.tab ? 1 : 2;
  return calibrations.toSorted((a, b) => rank(a) - rank(b));
});
</script>

<template>
  <div class="row page-head">
    <h1 class="grow">Overview</h1>
    <label class="row muted"
      >Robot name
      <TextField
        maxlength="200"
        :value="session.project.robotName"
        @commit="call('project.rename', { robotName: $event })"
    /></label>
    <AppButton
      v-if="workstation.source || session.project.captures.length"
      kind="primary"
      @click="session.tab = next.tab"
      >{{ next.label }}<ArrowRight
    /></AppButton>
  </div>
  <div class="split">
    <SourceScene v-if="workstation.source" />
    <NoSource v-else />
    <div class="stack cards">
      <StatusNote v-for="message in session.project.warnings" :key="message" status="warning" :message />
      <DriftCard v-if="session.project.calibrations.align.current || session.project.calibrations.floor.current" />
      <template v-for="({ tab, guide }, index) in ordered" :key="tab.id">
        <h2 v-if="index === used.length" class="caption">Not calibrated</h2>
        <CalibrationCard :tab :guide />
      </template>
    </div>
  </div>
</template>

<style scoped>
input[type='text'] {
  width: 220px;
  height: 32px;
  color: var(--text);
}
.cards > .stack {
  padding: 14px;
}
.caption {
  margin: 2px 0 -4px 4px;
}
.cards {
  overflow-y: auto;
}
</style>
