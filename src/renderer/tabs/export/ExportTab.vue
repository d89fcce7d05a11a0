<script setup lang="ts">
import { ArrowRight, FileInput, FolderOutput, GitCompare, Package } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import { CALIBRATION_NAMES, CALIBRATIONS } from '../../../shared/calibrations';
import type { ExportReport } from '../../../shared/export';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useLatest } from '../../stores/latest';
import { useSession } from '../../stores/session';
import { nextAction } from '../calibration/next';
import { acceptedStatus, statusOf } from '../calibration/status';
import ComparisonTable from './ComparisonTable.vue';

const PANES = [
  { value: 'files', label: 'Files' },
  { value: 'compare', label: 'Old against new' },
] as const;

const session = useSession();
const pane = ref<'files' | 'compare'>('files');
const chosenPath = ref<string>();
const allowStale = ref(false);
const written = shallowRef<ExportReport>();

const acceptedKey = computed(() =>
  CALIBRATION_NAMES.map((name) => session.project.calibrations[name].current?.id ?? '').join(''),
);
const preview = useLatest(
  () => acceptedKey.value || undefined,
  () => call('export.preview'),
);
const comparison = useLatest(
  () => acceptedKey.value,
  () => call('export.compare'),
);
const file = computed(
  () => preview.value?.files.find(({ path }) => path === chosenPath.value) ?? preview.value?.files.at(0),
);
const unreviewed = computed(() =>
  CALIBRATION_NAMES.filter((name) => statusOf(session.project.calibrations[name]) === 'pending'),
);
const next = computed(() => nextAction(session.project));

const blocked = computed(() => {
  if (!preview.value) return 'Accept a result first.';
  return preview.value.stale.length && !allowStale.value
    ? 'Solve the stale result again, or choose to export it as it is.'
    : undefined;
});
const fleetBlocked = computed(
  () =>
    blocked.value ??
    (preview.value?.fleet ? undefined : 'Only a Stretch 4 has a fleet folder, and these are not its frames.'),
);

async function write(kind: 'bundle' | 'fleet'): Promise<void> {
  written.value = undefined;
  written.value = await call('export.write', { kind, allowStale: allowStale.value });
}

async function importFiles(): Promise<void> {
  comparison.value = await call('export.import');
  pane.value = 'compare';
  // The exported files keep the other keys of the imported ones.
  if (preview.value) preview.value = await call('export.preview');
}

watch(acceptedKey, () => (written.value = undefined));
</script>

<template>
  <h1 class="page-head">Export</h1>
  <div class="split">
    <section class="card pane" aria-label="Preview">
      <div class="row bar">
        <SegmentedControl v-model="pane" label="Show" :options="PANES" />
        <select
          v-if="pane === 'files' && file"
          aria-label="File"
          :value="file.path"
          @change="chosenPath = ($event.target as HTMLSelectElement).value"
        >
          <option v-for="{ path } in preview?.files" :key="path">{{ path }}</option>
        </select>
        <span class="grow" />
        <AppButton :icon="FileInput" @click="importFiles">Import robot's files…</AppButton>
      </div>
      <div class="content" tabindex="0">
        <template v-if="pane === 'files'">
          <pre v-if="file">{{ file.text }}</pre>
          <EmptyState
            v-else-if="!acceptedKey"
            :icon="Package"
            title="Nothing to export yet"
            text="The files that the robot reads appear here once a result is accepted."
          >
            <AppButton kind="primary" @click="session.tab = next.tab">{{ next.label }}<ArrowRight /></AppButton>
          </EmptyState>
        </template>
        <ComparisonTable v-else-if="comparison?.comparisons.length || comparison?.notes.length" :report="comparison" />
        <EmptyState
          v-else
          :icon="GitCompare"
          title="See what would change"
          text="Import the robot's present dual_lidar_calibration.yaml or stretch_calibration_values.yaml to compare it with the accepted results."
        />
      </div>
    </section>
    <SidePanel title="Take the results to the robot" hint="As a bundle, or straight into its fleet folder." :blocked>
      <div v-if="written" class="stack" role="status">
        <StatusNote v-for="path in written.written" :key="path" status="good" message="Written" :advice="path" />
        <StatusNote
          v-for="path in written.backups"
          :key="path"
          status="note"
          message="The old file is kept as"
          :advice="path"
        />
      </div>
      <section class="stack">
        <h3>Results</h3>
        <p v-for="name in CALIBRATION_NAMES" :key="name" class="row">
          <span class="grow">{{ CALIBRATIONS[name].title }}</span>
          <StatusBadge v-if="session.project.calibrations[name].current?.simulated" status="simulated" />
          <StatusBadge :status="acceptedStatus(session.project.calibrations[name])" />
        </p>
        <StatusNote
          v-for="name in unreviewed"
          :key="name"
          status="pending"
          :message="`A newer ${CALIBRATIONS[name].title} result is not accepted, so it is left out.`"
        />
      </section>
      <div v-if="preview?.stale.length" class="stack">
        <StatusNote v-for="message in preview.stale" :key="message" status="stale" :message />
        <label class="row"><input v-model="allowStale" type="checkbox" />Export stale results as they are</label>
      </div>
      <section v-if="(written ?? preview)?.notes.length" class="stack">
        <h3>Good to know</h3>
        <p v-for="note in (written ?? preview)?.notes" :key="note" class="muted">{{ note }}</p>
      </section>
      <template #actions>
        <AppButton :icon="FolderOutput" :blocked="fleetBlocked" @click="write('fleet')">To fleet folder…</AppButton>
        <AppButton kind="primary" class="grow" :icon="Package" :blocked @click="write('bundle')"
          >Save bundle…</AppButton
        >
      </template>
    </SidePanel>
  </div>
</template>

<style scoped>
.pane,
.content {
  display: flex;
  flex-direction: column;
  min-height: 0;
}
.bar {
  padding: 10px 14px;
  border-bottom: 1px solid var(--line);
}
.content {
  flex: 1;
  overflow: auto;
  outline-offset: -2px;
}
.content > .card {
  border: 0;
}
pre {
  padding: 14px;
}
</style>
