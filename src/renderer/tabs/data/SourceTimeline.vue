<script setup lang="ts">
import { Pause, Play } from '@lucide/vue';
import { computed } from 'vue';
import AppButton from '../../components/AppButton.vue';
import RangeSlider from '../../components/RangeSlider.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { duration } from '../../text/units';
import LiveBar from './LiveBar.vue';

const props = defineProps<{ durationS: number }>();
const workstation = useWorkstation();
const { playback } = useSession();

const STEP_S = 0.1;
const lastS = computed(() => Math.ceil(props.durationS / STEP_S - 1e-6) * STEP_S);
const time = computed({ get: () => [playback.timeS], set: ([timeS]) => (playback.timeS = timeS) });
const stretch = computed({
  get: () => [playback.span.startS ?? 0, playback.span.endS ?? lastS.value],
  set: ([startS, endS]) => {
    // The picture follows the end that is being moved.
    playback.timeS = startS === stretch.value[0] ? endS : startS;
    playback.span = { ...(startS > 0 && { startS }), ...(endS < lastS.value - STEP_S / 2 && { endS }) };
  },
});
</script>

<template>
  <LiveBar v-if="workstation.source?.live" />
  <section v-else-if="durationS > 0" class="card timeline" aria-label="Timeline">
    <AppButton
      class="play"
      :icon="playback.playing ? Pause : Play"
      :label="playback.playing ? 'Pause' : 'Play'"
      @click="playback.playing = !playback.playing"
    />
    <span class="muted">Time</span>
    <RangeSlider v-model="time" :labels="['Time']" :min="0" :max="lastS" :step="STEP_S" />
    <span class="number"
      >{{ duration(Math.min(playback.timeS, durationS)) }} <span class="muted">of {{ duration(durationS) }}</span></span
    >
    <span class="muted">Part to use</span>
    <RangeSlider
      v-model="stretch"
      :labels="['Start of the part', 'End of the part']"
      :min="0"
      :max="lastS"
      :step="STEP_S"
    />
    <span class="number"
      >{{ duration(stretch[0]) }} <span class="muted">to</span> {{ duration(Math.min(stretch[1], durationS)) }}</span
    >
  </section>
</template>

<style scoped>
.timeline {
  display: grid;
  flex: none;
  grid-template-columns: auto auto 1fr minmax(84px, auto);
  align-items: center;
  gap: 2px 14px;
  padding: 9px 14px;
  font-size: 12px;
}
.timeline :deep(.play) {
  grid-row: span 2;
  height: 36px;
  border-radius: 50%;
}
</style>
