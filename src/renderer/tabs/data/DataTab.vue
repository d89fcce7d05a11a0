<script setup lang="ts">
import { computed, ref } from 'vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { counted, duration } from '../../text/units';
import FrameTree from './FrameTree.vue';
import LiveRecorder from './LiveRecorder.vue';
import NoSource from './NoSource.vue';
import SourceButtons from './SourceButtons.vue';
import SourceScene from './SourceScene.vue';
import SourceTimeline from './SourceTimeline.vue';
import TopicList from './TopicList.vue';
import XacroArguments from './XacroArguments.vue';

const workstation = useWorkstation();
const session = useSession();
const source = computed(() => workstation.source);
const ticked = session.keep('recorded topics', () => ref<string[]>());
/** Until the user chooses: all that is arriving, which is the lidars and what places them. */
const recorded = computed({
  get: () => {
    const topics = source.value?.live ? source.value.topics : undefined;
    return topics?.filter(({ name, count }) => ticked.value?.includes(name) ?? count > 0).map(({ name }) => name);
  },
  set: (names) => (ticked.value = names),
});
const description = computed(() => {
  if (session.project.hasUrdf) return 'The project has its own URDF.';
  return source.value?.hasDescription
    ? `Taken from the ${source.value.live ? 'robot' : 'recording'}.`
    : 'None. A URDF gives a guess and masks the body.';
});
const untiedFrame = computed(() => {
  const { snapshot } = session.playback;
  return source.value?.hasDescription && !snapshot?.posed ? snapshot?.frame : undefined;
});
</script>

<template>
  <h1 class="page-head">Data</h1>
  <div v-if="source" class="split">
    <div class="stack">
      <SourceScene />
      <SourceTimeline :duration-s="source.durationS" />
    </div>
    <SidePanel
      :title="source.label"
      :hint="counted(source.topics.length, 'topic') + (source.durationS ? ` over ${duration(source.durationS)}` : '')"
    >
      <StatusNote v-for="message in source.warnings" :key="message" status="warning" :message />
      <TopicList v-model="recorded" :topics="source.topics" />
      <section class="row">
        <div class="grow">
          <h3>Robot description</h3>
          <p>{{ description }}</p>
        </div>
        <AppButton :blocked="workstation.busy" @click="call('source.importUrdf')">Import URDF…</AppButton>
      </section>
      <StatusNote
        v-if="untiedFrame"
        status="note"
        :message="`The robot is not drawn: neither its description nor TF ties it to ${untiedFrame}.`"
      />
      <XacroArguments />
      <FrameTree :frames="source.frames" />
      <template #actions><LiveRecorder v-if="recorded" :topics="recorded" /><SourceButtons v-else /></template>
    </SidePanel>
  </div>
  <NoSource v-else />
</template>
