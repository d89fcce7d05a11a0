<script setup lang="ts">
import { OctagonX } from '@lucide/vue';
import { computed, onBeforeUnmount, onMounted } from 'vue';
import { batteryText } from '../../shared/live';
import { call } from '../bridge';
import AppButton from '../components/AppButton.vue';
import StatusBadge from '../components/StatusBadge.vue';
import { useLive } from '../stores/live';

const STATES = {
  live: { status: 'good', word: 'Live' },
  silent: { status: 'error', word: 'No data' },
  reconnecting: { status: 'error', word: 'Reconnecting' },
} as const;

const live = useLive();
const word = computed(() => (live.robot?.model === 'generic' ? 'Stop' : 'Runstop'));
const facts = computed(() => {
  const { homed, battery, activity } = live.robot ?? {};
  const homing = homed === undefined ? undefined : homed ? 'homed' : 'not homed';
  return [activity?.toLowerCase() ?? homing, battery && batteryText(battery)].filter(Boolean).join(' · ');
});

const runstop = (): Promise<void> => call('robot.command', { name: 'runstop' });

function onKey(event: KeyboardEvent): void {
  if (!live.view || !event.ctrlKey || event.code !== 'Space') return;
  event.preventDefault();
  event.stopPropagation();
  if (!event.repeat) void runstop();
}

// In the capture phase, so that no field or menu can swallow it.
onMounted(() => window.addEventListener('keydown', onKey, true));
onBeforeUnmount(() => window.removeEventListener('keydown', onKey, true));
</script>

<template>
  <template v-if="live.view">
    <StatusBadge role="status" data-testid="link" :status="STATES[live.view.state].status">{{
      STATES[live.view.state].word
    }}</StatusBadge>
    <StatusBadge v-if="live.view.recording" status="note">Recording</StatusBadge>
    <StatusBadge v-if="live.robot?.battery?.low" status="warning">Low battery</StatusBadge>
    <StatusBadge v-if="live.robot?.runstopped" role="alert" status="error">Runstopped</StatusBadge>
    <span v-if="facts" class="muted clip">{{ facts }}</span>
    <AppButton class="runstop" :icon="OctagonX" aria-keyshortcuts="Control+Space" @click="runstop"
      >{{ word }}<kbd>Ctrl+Space</kbd></AppButton
    >
  </template>
</template>

<style>
.button.runstop,
.button.runstop:hover {
  border-color: transparent;
  background: #c4161c;
  color: white;
  font-weight: 680;
}
.runstop kbd {
  font: inherit;
  font-size: 11px;
  font-weight: 450;
}
</style>
