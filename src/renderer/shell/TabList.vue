<script setup lang="ts">
import { nextTick, onBeforeUnmount, onMounted, useTemplateRef } from 'vue';
import StatusIcon from '../components/StatusIcon.vue';
import { useSession } from '../stores/session';
import { statusOf } from '../tabs/calibration/status';
import { TAB_GROUPS, TABS } from '../tabs/registry';

const ARROWS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };
const PAGES: Partial<Record<string, number>> = { PageUp: -1, PageDown: 1 };

const session = useSession();
const list = useTemplateRef('list');

async function open(id: string): Promise<void> {
  session.tab = id;
  await nextTick();
  // What had the keyboard may have gone with its tab.
  if (document.activeElement === document.body || list.value?.contains(document.activeElement))
    list.value?.querySelector<HTMLElement>('[aria-current]')?.focus();
}

function move(event: KeyboardEvent, by: number | undefined): void {
  if (!by) return;
  event.preventDefault();
  void open(TABS[(TABS.findIndex(({ id }) => id === session.tab) + by + TABS.length) % TABS.length].id);
}

function onShortcut(event: KeyboardEvent): void {
  if (!event.ctrlKey && !event.metaKey) return;
  const numbered = /^Digit([1-9])$/.exec(event.code);
  if (numbered) void open(TABS[Number(numbered[1]) - 1].id);
  else move(event, event.key === 'Tab' ? (event.shiftKey ? -1 : 1) : PAGES[event.key]);
}

onMounted(() => window.addEventListener('keydown', onShortcut));
onBeforeUnmount(() => window.removeEventListener('keydown', onShortcut));
</script>

<template>
  <nav ref="list" aria-label="Tabs" @keydown="move($event, ARROWS[$event.key])">
    <button
      v-for="(tab, index) in TABS"
      :key="tab.id"
      class="row"
      :aria-current="tab.id === session.tab ? 'page' : undefined"
      :tabindex="tab.id === session.tab ? 0 : -1"
      :class="{ first: index > 0 && TAB_GROUPS.some(([first]) => first === tab) }"
      :title="index < 9 ? `Ctrl+${index + 1}` : undefined"
      @click="session.tab = tab.id"
    >
      <component :is="tab.icon" />
      <span class="grow">{{ tab.title }}</span>
      <StatusIcon v-if="tab.guide" :status="statusOf(session.project.calibrations[tab.guide.name])" />
    </button>
  </nav>
</template>

<style scoped>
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
/* In a low window the rows close up before the list scrolls. */
button {
  flex: 0 1 34px;
  gap: 10px;
  min-height: 26px;
  padding: 0 10px;
  border-radius: 7px;
  color: var(--muted);
  font-weight: 550;
  white-space: nowrap;
}
.first {
  position: relative;
  margin-top: 11px;
}
.first::before {
  content: '';
  position: absolute;
  inset: -7px 10px auto;
  border-top: 1px solid var(--line);
}
button:hover {
  background: var(--hover);
  color: var(--text);
}
button[aria-current] {
  background: var(--accent-soft);
  color: var(--accent);
  font-weight: 650;
}
/* Few robots need every calibration, so those never run do not call for attention. */
button > .tone-idle {
  color: var(--line-strong);
}
</style>
