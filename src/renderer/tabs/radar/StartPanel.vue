<script setup lang="ts">
import { FastForward, Play } from '@lucide/vue';
import { computed } from 'vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import SidePanel from '../../components/SidePanel.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import CaptureAdvice from '../calibration/CaptureAdvice.vue';
import { useRun } from '../calibration/run';
import { useCollecting } from './collecting';
import { guide } from './guide';
import OpenPairs from './OpenPairs.vue';

const workstation = useWorkstation();
const { playback } = useSession();
const run = useRun('radar');
const collecting = useCollecting();

const live = computed(() => workstation.source?.live);
const blocked = computed(() => run.obstacle ?? workstation.busy);

async function readAll(): Promise<void> {
  await collecting.take((await call('calibration.capture', { name: 'radar', span: playback.span })).id);
}
</script>

<template>
  <SidePanel title="Collect pairs" hint="Each place where both sensors see the reflector gives one pair." :blocked>
    <CaptureAdvice :guide numbered />
    <section class="stack">
      <h3>Working alone</h3>
      <label class="row"><input v-model="collecting.handsFree" type="checkbox" />Hands-free</label>
      <p class="muted small">Adds a pair once the reflector is still and you have stepped away, with a sound.</p>
    </section>
    <OpenPairs />
    <template #actions>
      <AppButton :kind="live ? 'primary' : undefined" class="grow" :icon="Play" :blocked @click="collecting.start">{{
        live ? 'Start collecting' : 'Watch it play'
      }}</AppButton>
      <AppButton v-if="!live" kind="primary" class="grow" :icon="FastForward" :blocked @click="readAll"
        >Find all pairs</AppButton
      >
    </template>
  </SidePanel>
</template>
