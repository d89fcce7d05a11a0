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
import NoSource from '../data/NoSource.vue';
import SourceScene from '../data/SourceScene.vue';
import type { Tab } from '../tab';
import CalibrationCard from './CalibrationCard.vue';
import DriftCard from './DriftCard.vue';

const props = defineProps<{ tabs: Tab[] }>();
const workstation = useWorkstation();
const session = useSession();

const next = computed(() => nextAction(session.project));
const isUsed = ({ guide }: Tab): boolean =>
  guide !== undefined && session.project.calibrations[guide.name].results.length > 0;
/** Few robots need every calibration, so those that this one has, or is to have next, come first. */
const ordered = computed(() => {
  const rank = (tab: Tab): number => Number(!isUsed(tab) && tab.id !== next.value.tab);
  return props.tabs.toSorted((a, b) => rank(a) - rank(b));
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
      <template v-for="tab in ordered" :key="tab.id"
        ><CalibrationCard v-if="tab.guide" :tab :guide="tab.guide"
      /></template>
    </div>
  </div>
</template>

<style scoped>
input[type='text'] {
  width: 220px;
  height: 32px;
  color: var(--text);
}
.cards {
  overflow-y: auto;
}
</style>
