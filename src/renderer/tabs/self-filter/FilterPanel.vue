<script setup lang="ts">
import { FileDown, FileUp, Radio, Save } from '@lucide/vue';
import { computed, ref } from 'vue';
import { CAUSES, type FilterPicture } from '../../../shared/self-filter';
import { resolveSettings, type Declarations } from '../../../shared/settings/declare';
import { selfFilterSettings } from '../../../shared/settings/self-filter';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import FactList from '../../components/FactList.vue';
import FindingList from '../../components/FindingList.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useAssumedJoints } from '../../stores/robot-model';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { fixed, whole } from '../../text/units';
import { useRun } from '../calibration/run';
import SettingsGroup from '../calibration/SettingsGroup.vue';
import LinkTable from './LinkTable.vue';
import { CAUSE_LOOKS } from './picture';
import { usePublishing } from './publishing';
import PublishingNote from './PublishingNote.vue';
import ScanTopics from './ScanTopics.vue';

const METHODS = [
  { value: 'links', label: 'Links' },
  { value: 'box', label: 'Box' },
] as const;
const HINTS = {
  links: 'Removes what lies in or behind the padded links.',
  box: 'Removes all that lies in one box round the robot.',
};
/** The settings that belong to one method only, or to the calibration. */
const ELSEWHERE = {
  links: /^(method|box|maxScans|clearance)/,
  box: /^(method|maxScans|clearance|padding|scale|inside|shadow|maxShadow)/,
};

const props = defineProps<{ picture?: FilterPicture }>();
const [workstation, { playback }, assumed] = [useWorkstation(), useSession(), useAssumedJoints()];
const run = useRun('self-filter');
const publishing = usePublishing('self-filter');
const done = ref<{ message: string; advice?: string; weak?: boolean }>();

const settings = computed(() => resolveSettings(selfFilterSettings, run.state.settings));
const method = computed({
  get: () => settings.value.method,
  set: (value) => run.setSettings({ ...run.state.settings, method: value }),
});
const declared = computed((): Declarations =>
  Object.fromEntries(Object.entries(selfFilterSettings).filter(([name]) => !ELSEWHERE[method.value].test(name))),
);
const facts = computed(() => {
  const { counts, box } = props.picture?.drawn ?? {};
  const metres = (values: readonly number[]): string => `${values.map((value) => fixed(value, 2)).join(', ')} m`;
  return [
    ...(counts ?? []).map((count, index) => ({ label: CAUSE_LOOKS[CAUSES[index]].name, value: whole(count) })),
    ...(box
      ? [
          { label: 'Box from', detail: box.frame, value: metres(box.min) },
          { label: 'Box size', value: metres(box.size) },
        ]
      : []),
  ];
});
const problem = computed(() => {
  if (!props.picture) return 'Reading…';
  return props.picture.findings.some(({ severity }) => severity === 'error')
    ? 'The filter cannot run with the problem above.'
    : undefined;
});

async function write(): Promise<void> {
  const { metrics, path, findings, verdict } = await call('filter.write', {
    span: playback.span,
    joints: assumed.joints,
  });
  const message = `Removed ${whole(Number(metrics.removed))} of ${whole(Number(metrics.points))} points, and wrote ${path}.`;
  done.value = { message, weak: verdict !== 'good', advice: verdict === 'good' ? undefined : findings[0].message };
}

async function exportYaml(): Promise<void> {
  done.value = { message: `Wrote ${await call('filter.exportYaml')}.` };
}
</script>

<template>
  <SidePanel title="Filter" :hint="HINTS[method]" :blocked="problem">
    <SegmentedControl v-model="method" label="Method" :options="METHODS" />
    <FindingList :findings="picture?.findings ?? []" />
    <AppButton
      v-if="picture?.findings.some(({ severity }) => severity !== 'note')"
      :blocked="workstation.busy"
      @click="call('source.importUrdf')"
      >Import URDF or xacro…</AppButton
    >
    <PublishingNote :view="publishing.view" />
    <StatusNote v-if="done" :status="done.weak ? 'warning' : 'good'" :message="done.message" :advice="done.advice" />
    <section v-if="facts.length" class="stack">
      <h3>Returns in view</h3>
      <FactList :facts />
    </section>
    <ScanTopics :used="picture?.drawn?.sensors.map(({ topic }) => topic) ?? []" />
    <LinkTable :links="picture?.drawn?.links ?? []" :general-m="settings.paddingM" :padded="method === 'links'" />
    <SettingsGroup name="self-filter" heading="Settings" :declared />
    <section class="stack">
      <h3>Settings file</h3>
      <p class="muted small">In the YAML form of robot_body_filter.</p>
      <div class="row">
        <AppButton class="grow" :icon="FileUp" @click="call('filter.importYaml')">Import…</AppButton>
        <AppButton class="grow" :icon="FileDown" :blocked="problem" @click="exportYaml">Export…</AppButton>
      </div>
    </section>
    <template #actions>
      <AppButton
        v-if="!workstation.source?.live"
        kind="primary"
        class="grow"
        :icon="Save"
        :blocked="problem ?? workstation.busy"
        @click="write"
        >Write filtered recording…</AppButton
      >
      <AppButton v-else-if="publishing.on" class="grow" @click="publishing.on = false">Stop republishing</AppButton>
      <AppButton v-else kind="primary" class="grow" :icon="Radio" :blocked="problem" @click="publishing.on = true"
        >Republish live</AppButton
      >
    </template>
  </SidePanel>
</template>
