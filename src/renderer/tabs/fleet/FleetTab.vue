<script setup lang="ts">
import { CopyPlus, FileDown, FolderPlus, PackagePlus } from '@lucide/vue';
import { computed, ref } from 'vue';
import { titleOf } from '../../../shared/calibrations';
import type { FleetRow } from '../../../shared/fleet';
import { ABOUT_TURNS } from '../../../shared/quantities';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useLatest } from '../../stores/latest';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { counted } from '../../text/units';
import FleetTable from './FleetTable.vue';

const MOST_REASONS = 3;

const workstation = useWorkstation();
const session = useSession();
const fleet = useLatest(
  () => session.project.folder,
  () => call('fleet.view'),
);
const picked = ref<string>();
const saved = ref<string>();

const labelOf = ({ calibration, group }: FleetRow): string => `${titleOf(calibration)}${group && `: ${group}`}`;
const rows = computed(() => fleet.value?.rows ?? []);
const labels = computed(() => [...new Set(rows.value.map(labelOf))]);
/** At first, where a robot stands out. */
const label = computed(() => {
  const odd = rows.value.find(({ cells }) => cells.some((cell) => cell?.standsOut));
  return labels.value.find((each) => each === picked.value) ?? (odd ? labelOf(odd) : labels.value.at(0));
});
const shown = computed(() => rows.value.filter((row) => labelOf(row) === label.value));
const caption = computed(() => {
  if (!label.value) return 'None of these robots has an accepted result yet.';
  return `Under each value is its distance from the median. ${shown.value[0].group ? ABOUT_TURNS : ''}`;
});
const odd = computed(() => fleet.value?.robots.filter(({ standsOut }) => standsOut) ?? []);

function reasonsText(reasons: readonly string[]): string {
  const more = reasons.length - MOST_REASONS;
  return [...reasons.slice(0, MOST_REASONS), ...(more > 0 ? [`And ${more} more.`] : [])].join(' ');
}

async function add(kind: 'projects' | 'bundles'): Promise<void> {
  fleet.value = await call('fleet.add', { kind });
}
async function remove(path: string): Promise<void> {
  fleet.value = await call('fleet.remove', { path });
}
async function save(): Promise<void> {
  saved.value = await call('fleet.saveCsv');
}
</script>

<template>
  <div class="row page-head">
    <h1 class="grow">Fleet</h1>
    <AppButton :icon="CopyPlus" :blocked="workstation.busy" @click="call('project.createAlike')"
      >New robot with this set-up…</AppButton
    >
  </div>
  <div class="split">
    <section class="card pane" aria-label="Robots">
      <div class="row pane-bar">
        <select
          v-if="label"
          aria-label="Numbers"
          :value="label"
          @change="picked = ($event.target as HTMLSelectElement).value"
        >
          <option v-for="each in labels" :key="each">{{ each }}</option>
        </select>
        <span class="grow" />
        <AppButton :icon="FolderPlus" @click="add('projects')">Add projects…</AppButton>
        <AppButton :icon="PackagePlus" @click="add('bundles')">Add bundles…</AppButton>
      </div>
      <div class="pane-content padded" tabindex="0">
        <template v-if="fleet">
          <FleetTable
            :robots="fleet.robots"
            :rows="shown"
            :own-path="session.project.folder"
            @open="call('fleet.open', { path: $event })"
            @remove="remove"
          />
          <p class="muted small">
            {{ caption }}
          </p>
        </template>
        <p v-else class="muted">Reading the projects…</p>
      </div>
    </section>
    <SidePanel
      :title="fleet ? counted(fleet.robots.length, 'robot') : 'Robots'"
      hint="The projects in the same folder as this one, and any that you add."
    >
      <StatusNote v-if="saved" role="status" status="good" message="Written" :advice="saved" />
      <StatusNote
        v-for="{ path, name, reasons } in odd"
        :key="path"
        status="warning"
        :message="`${name} stands out`"
        :advice="reasonsText(reasons)"
      />
      <p v-if="odd.length" class="muted">
        A robot that stands out is built differently, or was calibrated badly. Look at its mounts, and calibrate it
        again.
      </p>
      <StatusNote
        v-else-if="fleet?.judged"
        status="good"
        message="No robot stands out."
        advice="Each is within the scatter of the others."
      />
      <StatusNote v-for="message in fleet?.notes" :key="message" status="note" :message />
      <template #actions>
        <AppButton
          kind="primary"
          class="grow"
          :icon="FileDown"
          :blocked="label ? undefined : 'No robot has an accepted result.'"
          @click="save"
          >Save as CSV…</AppButton
        >
      </template>
    </SidePanel>
  </div>
</template>
