<script setup lang="ts">
import { Check, Maximize2, Plus } from '@lucide/vue';
import { computed } from 'vue';
import type { SESSION_FILES } from '../../../shared/ipc/radar';
import { radarMetricsOf } from '../../../shared/radar';
import type { SessionView } from '../../../shared/radar-session';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import FactList from '../../components/FactList.vue';
import FindingList from '../../components/FindingList.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useCollecting } from './collecting';
import { fitFacts } from './guide';
import PairList from './PairList.vue';

const props = defineProps<{ view: SessionView; next?: string }>();
const collecting = useCollecting();

const status = computed(() => props.view.status);
const outcome = computed(() => (status.value.pairs.length ? props.view.solution.latest?.outcome : undefined));
const unlearnt = computed(() => (status.value.background === 'learnt' ? undefined : 'Wait for the background.'));
const empty = computed(() => (status.value.pairs.length ? undefined : 'There is no pair yet.'));
const file = (action: (typeof SESSION_FILES)[number]): Promise<void> => call('radar.file', { action });

function setHandsFree(on: boolean): Promise<void> {
  collecting.handsFree = on;
  return collecting.order({ op: 'collect', collecting: on ? 'hands-free' : 'off' });
}
</script>

<template>
  <SidePanel title="Collect pairs">
    <template #badge><StatusBadge v-if="outcome" :status="outcome.verdict" /></template>
    <div class="prompt" :class="`tone-${view.prompt.tone}`">
      <div class="row">
        <p class="cue grow" role="status">{{ view.prompt.cue }}</p>
        <AppButton :icon="Maximize2" @click="collecting.large = true">Large display</AppButton>
      </div>
      <p>{{ view.prompt.message }}</p>
      <progress v-if="view.prompt.progress !== undefined" :value="view.prompt.progress" aria-label="Done" />
      <p v-else class="muted small">{{ view.prompt.advice }}</p>
    </div>
    <StatusNote v-if="status.gaveUp" status="warning" :message="status.gaveUp" />
    <p v-if="next"><strong>Next reflector:</strong> {{ next }}.</p>
    <div class="row">
      <label class="row grow">
        <input
          type="checkbox"
          :checked="status.collecting === 'hands-free'"
          @change="setHandsFree(status.collecting !== 'hands-free')"
        />Hands-free
      </label>
      <label class="row grow"><input v-model="collecting.sound" type="checkbox" />Sound</label>
    </div>
    <template v-if="outcome">
      <section class="stack">
        <h3>Pairs</h3>
        <PairList
          :pairs="radarMetricsOf(outcome.metrics).pairDetails"
          @choose="(op, index) => collecting.order({ op, index })"
        />
      </section>
      <FactList :facts="fitFacts(outcome)" />
      <FindingList :findings="outcome.findings.filter(({ severity }) => severity !== 'note')" />
    </template>
    <details>
      <summary>Background and files</summary>
      <div class="files">
        <AppButton class="wide" @click="collecting.order({ op: 'learn' })">Learn the background again</AppButton>
        <AppButton :blocked="unlearnt" @click="file('saveBackground')">Save background…</AppButton>
        <AppButton @click="file('loadBackground')">Load background…</AppButton>
        <AppButton :blocked="empty" @click="file('savePairs')">Save pairs…</AppButton>
        <AppButton @click="file('loadPairs')">Load pairs…</AppButton>
      </div>
    </details>
    <template #actions>
      <AppButton
        v-if="status.collecting !== 'hands-free'"
        :kind="status.enough ? undefined : 'primary'"
        class="grow"
        :icon="Plus"
        :blocked="status.collecting === 'once' ? 'Adding one now.' : unlearnt"
        @click="collecting.order({ op: 'collect', collecting: 'once' })"
        >Add pair</AppButton
      >
      <AppButton
        :kind="status.enough || status.playing?.ended ? 'primary' : undefined"
        class="grow"
        :icon="Check"
        @click="collecting.finish"
        >{{ empty ? 'Stop' : 'Finish and solve' }}</AppButton
      >
    </template>
  </SidePanel>
</template>

<style scoped>
/* Its words change all the time, and must not move the buttons under it. */
.prompt {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: 4px;
  height: 138px;
  padding: 10px 12px;
  overflow: hidden;
  border-radius: 8px;
  background: var(--tone-soft);
}
.cue {
  color: var(--tone);
  font-size: 26px;
  font-weight: 700;
  white-space: nowrap;
}
progress {
  width: 100%;
  accent-color: var(--accent-fill);
}
.files {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px;
}
.wide {
  grid-column: span 2;
}
</style>
