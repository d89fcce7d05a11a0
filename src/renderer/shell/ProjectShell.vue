<script setup lang="ts">
import { Database } from '@lucide/vue';
import { computed, watch } from 'vue';
import type { ProjectState } from '../../shared/project';
import { call } from '../bridge';
import AppButton from '../components/AppButton.vue';
import StatusBadge from '../components/StatusBadge.vue';
import { provideSession } from '../stores/session';
import { useWorkstation } from '../stores/workstation';
import { TABS } from '../tabs/registry';
import BrandMark from './BrandMark.vue';
import LiveStatus from './LiveStatus.vue';
import TabList from './TabList.vue';
import ThemeButton from './ThemeButton.vue';

const props = defineProps<{ project: ProjectState }>();
const workstation = useWorkstation();
const session = provideSession(() => props.project, TABS[0].id);
const front = computed(() => TABS.find(({ id }) => id === session.tab) ?? TABS[0]);

watch(
  () => session.tab,
  () => (session.playback.playing = false),
);
</script>

<template>
  <header class="row">
    <BrandMark :size="22" />
    <strong class="clip name">{{ project.robotName }}</strong>
    <span class="grow" />
    <p class="row muted source">
      <Database /><span class="clip">{{ workstation.source?.label ?? 'No data open' }}</span>
    </p>
    <StatusBadge v-if="workstation.source?.simulated" status="simulated" />
    <LiveStatus />
    <span class="divider" />
    <ThemeButton />
    <AppButton kind="quiet" @click="call('project.close')">Close project</AppButton>
  </header>
  <div class="body">
    <TabList />
    <main class="stack"><component :is="front.component" /></main>
  </div>
</template>

<style scoped>
header {
  flex: none;
  height: 44px;
  padding: 0 10px 0 15px;
  border-bottom: 1px solid var(--line);
  background: var(--surface);
}
.name {
  font-size: 14px;
}
.source {
  gap: 6px;
  min-width: 0;
}
.divider {
  height: 18px;
  margin: 0 2px 0 6px;
  border-left: 1px solid var(--line);
}
.body {
  display: flex;
  flex: 1;
  min-height: 0;
}
main {
  flex: 1;
  gap: 10px;
  min-width: 0;
  padding: 10px;
}
</style>
