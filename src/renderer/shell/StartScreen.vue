<script setup lang="ts">
import { Bot, FileInput, FolderOpen, FolderPlus } from '@lucide/vue';
import { computed, onMounted, shallowRef } from 'vue';
import { titleOf } from '../../shared/calibrations';
import type { Demo, StartOffers } from '../../shared/ipc/project';
import { call } from '../bridge';
import AppButton from '../components/AppButton.vue';
import { useWorkstation } from '../stores/workstation';
import { dateAndTime } from '../text/units';
import BrandMark from './BrandMark.vue';
import ThemeButton from './ThemeButton.vue';

const ACTIONS = [
  { icon: FolderPlus, title: 'New project', text: 'One folder for each robot', run: () => call('project.create') },
  { icon: FolderOpen, title: 'Open project', text: 'Carry on where you stopped', run: () => call('project.open') },
  {
    icon: FileInput,
    title: 'Open a recording',
    text: 'Or drop one, or cloud files, here',
    run: () => call('source.choose', { folder: false }),
  },
];
const POOR_SCENES: { scene: Demo['scene']; title: string; text: string }[] = [
  { scene: 'corridor', title: 'Corridor', text: 'One axis cannot be measured' },
  { scene: 'symmetric', title: 'Symmetric room', text: 'Two poses fit alike' },
];

const workstation = useWorkstation();
const offers = shallowRef<StartOffers>();
const groups = computed(() => {
  const [first, ...others] = offers.value?.demoRobots ?? [];
  return [
    {
      heading: 'Other simulated robots',
      demos: others.map(({ name, title, calibrations }) => ({
        demo: { robot: name },
        title,
        text: `For the ${calibrations.map(titleOf).join(' and ')} tab${calibrations.length > 1 ? 's' : ''}`,
      })),
    },
    {
      heading: 'See what a poor scene does',
      demos: POOR_SCENES.map(({ scene, ...words }) => ({ demo: { robot: first.name, scene }, ...words })),
    },
  ];
});
onMounted(async () => (offers.value = await call('project.offers')));
</script>

<template>
  <main>
    <div class="corner"><ThemeButton /></div>
    <div class="start">
      <header class="row">
        <BrandMark :size="52" />
        <div>
          <h1>Boresight</h1>
          <p class="muted">Calibrate a robot's sensors, and know how far to trust the answer.</p>
        </div>
      </header>
      <button v-for="{ icon, title, text, run } in ACTIONS" :key="title" class="card action row" @click="run">
        <span class="emblem"><component :is="icon" /></span>
        <span
          ><strong>{{ title }}</strong
          ><span class="muted small line">{{ text }}</span></span
        >
      </button>
      <section class="card stack box">
        <h2>Recent projects</h2>
        <ul v-if="offers?.recents.length">
          <li v-for="{ folder, robotName, openedAt } in offers.recents" :key="folder">
            <button class="row entry" :title="folder" @click="call('project.openRecent', { folder })">
              <span class="grow"
                ><strong class="line clip">{{ robotName }}</strong
                ><span class="muted small line clip">{{ folder }}</span></span
              >
              <span class="muted small number">{{ dateAndTime(openedAt) }}</span>
            </button>
          </li>
        </ul>
        <p v-else class="muted none">Projects that you open will be listed here.</p>
      </section>
      <section v-if="offers" class="card stack box">
        <h2>No robot at hand?</h2>
        <p class="muted">Calibrate a simulated Stretch 4, from the first check to the exported files.</p>
        <AppButton
          kind="primary"
          :icon="Bot"
          :blocked="workstation.busy"
          @click="call('project.demo', { robot: offers.demoRobots[0].name })"
          >Try the demo robot</AppButton
        >
        <template v-for="{ heading, demos } in groups" :key="heading">
          <h3>{{ heading }}</h3>
          <div class="demos">
            <button
              v-for="{ demo, title, text } in demos"
              :key="title"
              class="entry"
              :disabled="!!workstation.busy"
              @click="call('project.demo', demo)"
            >
              <strong>{{ title }}</strong> <span class="muted small line">{{ text }}</span>
            </button>
          </div>
        </template>
      </section>
    </div>
  </main>
</template>

<style scoped>
main {
  display: grid;
  flex: 1;
  place-items: center;
  padding: 24px;
  overflow-y: auto;
  background: radial-gradient(900px 420px at 50% -80px, var(--accent-soft), transparent);
}
.corner {
  position: fixed;
  top: 8px;
  right: 10px;
}
.start {
  display: grid;
  grid-template-columns: repeat(6, minmax(0, 1fr));
  gap: 14px;
  width: min(900px, 100%);
}
header {
  grid-column: 1 / -1;
  gap: 16px;
  margin-bottom: 18px;
  font-size: 14px;
}
h1 {
  font-size: 28px;
  line-height: 1.15;
  letter-spacing: -0.02em;
}
h3 {
  margin-top: 10px;
}
.action {
  grid-column: span 2;
  gap: 12px;
  padding: 16px;
  font-size: 14px;
}
.action:hover {
  border-color: var(--accent);
}
.emblem {
  display: grid;
  flex: none;
  place-items: center;
  width: 40px;
  height: 40px;
  border-radius: 10px;
  background: var(--accent-soft);
  color: var(--accent);
}
.emblem svg {
  width: 20px;
  height: 20px;
}
.box {
  grid-column: span 3;
  padding: 16px 16px 10px;
}
.demos {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0 16px;
  margin-top: -4px;
}
.none {
  margin: auto;
}
.entry {
  gap: 16px;
  width: calc(100% + 16px);
  margin: 0 -8px;
  padding: 6px 8px;
  border-radius: 7px;
}
.entry:disabled {
  opacity: 0.45;
  cursor: progress;
}
.entry:hover {
  background: var(--hover);
}
</style>
