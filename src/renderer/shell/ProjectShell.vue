<script setup lang="ts">
import { Database } from '@lucide/vue';
import { computed, onBeforeUnmount, onMounted, watch } from 'vue';
import type { ProjectState } from '../../shared/project';
import { call } from '../bridge';
import AppButton from '../components/AppButton.vue';
import StatusBadge from '../components/StatusBadge.vue';
import StatusIcon from '../components/StatusIcon.vue';
import { provideSession } from '../stores/session';
import { useWorkstation } from '../stores/workstation';
import { statusOf } from '../tabs/calibration/status';
import { TAB_GROUPS, TABS } from '../tabs/registry';
import BrandMark from './BrandMark.vue';
import LiveStatus from './LiveStatus.vue';
import ThemeButton from './ThemeButton.vue';

const props = defineProps<{ project: ProjectState }>();
const workstation = useWorkstation();
const session = provideSession(() => props.project, TABS[0].id);
const front = computed(() => TABS.find(({ id }) => id === session.tab) ?? TABS[0]);

function switchTab({ ctrlKey, metaKey, key }: KeyboardEvent): void {
  if (ctrlKey || metaKey) session.tab = TABS[Number(key) - 1]?.id ?? session.tab;
}

watch(
  () => session.tab,
  () => (session.playback.playing = false),
);
onMounted(() => window.addEventListener('keydown', switchTab));
onBeforeUnmount(() => window.removeEventListener('keydown', switchTab));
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
    <nav aria-label="Tabs">
      <button
        v-for="(tab, index) in TABS"
        :key="tab.id"
        class="row"
        :aria-current="tab === front ? 'page' : undefined"
        :class="{ first: index > 0 && TAB_GROUPS.some(([first]) => first === tab) }"
        :title="index < 9 ? `Ctrl+${index + 1}` : undefined"
        @click="session.tab = tab.id"
      >
        <component :is="tab.icon" />
        <span class="grow">{{ tab.title }}</span>
        <StatusIcon v-if="tab.guide" :status="statusOf(project.calibrations[tab.guide.name])" />
      </button>
    </nav>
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
nav {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: 2px;
  width: 164px;
  padding: 10px 8px;
  overflow-y: auto;
  border-right: 1px solid var(--line);
  background: var(--surface);
}
nav button {
  flex: none;
  gap: 10px;
  height: 34px;
  padding: 0 10px;
  border-radius: 7px;
  color: var(--muted);
  font-weight: 550;
}
nav .first {
  position: relative;
  margin-top: 11px;
}
nav .first::before {
  content: '';
  position: absolute;
  inset: -7px 10px auto;
  border-top: 1px solid var(--line);
}
nav button:hover {
  background: var(--hover);
  color: var(--text);
}
nav button[aria-current] {
  background: var(--accent-soft);
  color: var(--accent);
  font-weight: 650;
}
main {
  flex: 1;
  gap: 10px;
  min-width: 0;
  padding: 10px;
}
</style>
