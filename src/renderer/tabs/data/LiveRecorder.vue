<script setup lang="ts">
import { CircleDot, Square } from '@lucide/vue';
import { computed, ref } from 'vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useLive } from '../../stores/live';
import { counted, duration } from '../../text/units';

const props = defineProps<{ topics: string[] }>();
const live = useLive();
const saved = ref<string>();
const recording = computed(() => live.view?.recording);

async function record(): Promise<void> {
  saved.value = undefined;
  const { path, messages } = await call('live.record', { topics: props.topics });
  saved.value = `Saved ${counted(messages, 'message')} in ${path}`;
}
</script>

<template>
  <div class="stack grow">
    <StatusNote v-if="saved" status="good" :message="saved" />
    <AppButton v-if="recording" :icon="Square" @click="call('live.stopRecording')">
      Stop recording
      <span class="muted number"
        >{{ duration(recording.seconds) }} · {{ Math.round(recording.sizeBytes / 1e6) }} MB</span
      >
    </AppButton>
    <AppButton
      v-else
      :icon="CircleDot"
      :blocked="topics.length ? undefined : 'Tick the topics to record.'"
      @click="record"
      >Record {{ counted(topics.length, 'topic') }}…</AppButton
    >
  </div>
</template>
