<script setup lang="ts">
import {
  ArrowRight,
  FileInput,
  FileText,
  FolderOutput,
  GitCompare,
  Package,
  PackageCheck,
  PackageOpen,
} from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import { CALIBRATION_NAMES, CALIBRATIONS } from '../../../shared/calibrations';
import type { ExportReport, ImportReport, Verification } from '../../../shared/export';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import StatusIcon from '../../components/StatusIcon.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useLatest } from '../../stores/latest';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { nextAction } from '../calibration/next';
import { acceptedStatus, statusOf } from '../calibration/status';
import BundleNews from './BundleNews.vue';
import ComparisonTable from './ComparisonTable.vue';

const PANES = [
  { value: 'files', label: 'Files' },
  { value: 'compare', label: 'Old against new' },
] as const;

const MOST_SHOWN = 100_000;

const workstation = useWorkstation();
const session = useSession();
const pane = ref<'files' | 'compare'>('files');
const chosenPath = ref<string>();
const allowStale = ref(false);
const written = shallowRef<ExportReport>();
const news = shallowRef<{ verified?: Verification; imported?: ImportReport }>();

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
const listed = computed(() => CALIBRATION_NAMES.filter((name) => session.project.calibrations[name].results.length));
const shownText = computed(() => {
  const text = file.value?.text ?? '';
  return text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}\n… The bundle has the whole file.` : text;
});
const next = computed(() => nextAction(session.project));

const unready = computed(() => {
  if (!acceptedKey.value) return 'Accept a result first.';
  return preview.value ? workstation.busy : 'The files are not ready yet.';
});
const blocked = computed(() => {
  if (unready.value) return unready.value;
  return preview.value?.stale.length && !allowStale.value
    ? 'Solve the stale result again, or choose to export it as it is.'
    : undefined;
});
const fleetBlocked = computed(
  () =>
    blocked.value ??
    (preview.value?.fleet ? undefined : 'Only a Stretch 4 has a fleet folder, and these are not its frames.'),
);

const suitsAutoware = computed(() => {
  const { align, radar } = session.project.calibrations;
  return preview.value && !preview.value.fleet && (align.current ?? radar.current);
});

async function write(kind: 'bundle' | 'report' | 'fleet' | 'autoware'): Promise<void> {
  written.value = news.value = undefined;
  written.value = await call('export.write', { kind, allowStale: allowStale.value });
}

async function verify(): Promise<void> {
  written.value = news.value = undefined;
  news.value = { verified: await call('export.verify') };
}

async function importBundle(): Promise<void> {
  written.value = news.value = undefined;
  news.value = { imported: await call('export.importBundle') };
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
  <div class="row page-head">
    <h1 class="grow">Export</h1>
    <AppButton :icon="PackageCheck" @click="verify">Verify a bundle…</AppButton>
    <AppButton :icon="PackageOpen" :blocked="workstation.busy" @click="importBundle">Import a bundle…</AppButton>
    <AppButton :icon="FileText" :blocked="unready" @click="write('report')">Save report…</AppButton>
  </div>
  <div class="split">
    <section class="card pane" aria-label="Preview">
      <div class="row pane-bar">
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
      <div v-if="pane === 'files' && file" class="where">
        <p>{{ file.where }}</p>
        <p v-if="preview?.checks.some(({ path }) => path === file?.path)" class="row muted small">
          <StatusIcon status="good" />Read back: it gives the accepted results' numbers.
        </p>
      </div>
      <div class="pane-content" tabindex="0">
        <template v-if="pane === 'files'">
          <pre v-if="file">{{ shownText }}</pre>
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
    <SidePanel title="Take the results to the robot" hint="As a bundle, or straight into its own files." :blocked>
      <BundleNews v-if="news" v-bind="news" />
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
      <section v-if="listed.length" class="stack">
        <h3>Results</h3>
        <p v-for="name in listed" :key="name" class="row">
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
        <AppButton v-if="suitsAutoware" :icon="FolderOutput" :blocked @click="write('autoware')"
          >Update Autoware…</AppButton
        >
        <AppButton v-else :icon="FolderOutput" :blocked="fleetBlocked" @click="write('fleet')"
          >To fleet folder…</AppButton
        >
        <AppButton kind="primary" class="grow" :icon="Package" :blocked @click="write('bundle')"
          >Save bundle…</AppButton
        >
      </template>
    </SidePanel>
  </div>
</template>

<style scoped>
.pane-content > .card {
  border: 0;
}
.where {
  padding: 10px 14px;
  border-bottom: 1px solid var(--line);
  background: var(--raised);
}
.where .row {
  margin-top: 4px;
}
pre {
  padding: 14px;
}
</style>
