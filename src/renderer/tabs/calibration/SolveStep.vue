<script setup lang="ts">
import { Crosshair, Plus, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { CALIBRATIONS } from '../../../shared/calibrations';
import type { Capture } from '../../../shared/project';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import SidePanel from '../../components/SidePanel.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { counted, dateAndTime } from '../../text/units';
import type { Guide } from '../tab';
import { useRun } from './run';
import SettingsGroup from './SettingsGroup.vue';

const props = defineProps<{ guide: Guide }>();
const workstation = useWorkstation();
const session = useSession();
const run = useRun(props.guide.name);
const blocked = computed(() => {
  const ticked = session.project.captures.filter(({ id }) => run.captureIds.includes(id));
  if (ticked.length === 0) return 'Tick at least one capture.';
  // Counted twice, data would look more certain than it is, or would validate itself.
  const twins = ticked.map(({ sha256 }) => ticked.filter((other) => other.sha256 === sha256)).find((same) => same[1]);
  return twins ? `${twins[0].id} and ${twins[1].id} hold the same data. Untick one of them.` : workstation.busy;
});

function summaryOf({ topics, sizeBytes, createdAt }: Capture): string {
  const { noun, type: wanted } = props.guide.captured ?? { noun: 'scan', type: /PointCloud2|CustomMsg/ };
  const most = Math.max(0, ...topics.filter(({ type }) => wanted.test(type)).map(({ count }) => count));
  return `${counted(most, noun)} · ${Math.ceil(sizeBytes / 1e6)} MB · ${dateAndTime(createdAt)}`;
}

function addCapture(): void {
  run.adding = true;
  run.step = 'Capture';
}
</script>

<template>
  <SidePanel title="Solve" hint="The defaults suit most robots." :blocked>
    <section class="stack">
      <h3>Captures</h3>
      <div v-for="capture in session.project.captures" :key="capture.id" class="row">
        <label class="row grow">
          <input v-if="guide.moreCaptures" v-model="run.captureIds" type="checkbox" :value="capture.id" />
          <input
            v-else
            type="radio"
            name="capture"
            :checked="run.captureIds.includes(capture.id)"
            @change="run.captureIds = [capture.id]"
          />
          <span class="grow">
            <span class="clip line"
              ><strong>{{ capture.id }}</strong> <span class="muted">{{ capture.sourceLabel }}</span></span
            >
            <span class="muted small line">{{ summaryOf(capture) }}</span>
          </span>
        </label>
        <AppButton
          kind="quiet"
          :icon="Trash2"
          :label="`Delete capture ${capture.id}`"
          :blocked="workstation.busy"
          @click="call('capture.remove', { captureId: capture.id })"
        />
      </div>
      <p v-if="guide.moreCaptures" class="muted small">{{ guide.moreCaptures }}</p>
    </section>
    <slot />
    <SettingsGroup :name="guide.name" :declared="guide.settings ?? CALIBRATIONS[guide.name].settings" />
    <template #actions>
      <AppButton v-if="guide.moreCaptures" :icon="Plus" @click="addCapture">Add a capture</AppButton>
      <AppButton kind="primary" class="grow" :icon="Crosshair" :blocked @click="run.solve(run.captureIds)"
        >Solve now</AppButton
      >
    </template>
  </SidePanel>
</template>
