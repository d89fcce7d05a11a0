<script setup lang="ts">
import { CircleDot } from '@lucide/vue';
import { computed } from 'vue';
import { CALIBRATIONS } from '../../../shared/calibrations';
import { LIVE_CAPTURE_S } from '../../../shared/live';
import type { Declarations } from '../../../shared/settings/declare';
import AppButton from '../../components/AppButton.vue';
import FactList from '../../components/FactList.vue';
import FindingList from '../../components/FindingList.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { counted, duration, whole } from '../../text/units';
import SourceButtons from '../data/SourceButtons.vue';
import type { Guide } from '../tab';
import { useRun } from './run';
import { topicsOf } from './topics';

const props = defineProps<{ guide: Guide }>();
const workstation = useWorkstation();
const { playback } = useSession();
const run = useRun(props.guide.name);

const facts = computed(() => {
  const { startS = 0, endS } = playback.span;
  const declared: Declarations = CALIBRATIONS[props.guide.name].settings;
  const maxScans = run.state.settings.maxScans ?? declared.maxScans?.default;
  return [
    { label: 'From', value: workstation.source?.label ?? '' },
    {
      label: 'Time',
      value: workstation.source?.live
        ? `The next ${endS ?? LIVE_CAPTURE_S} s`
        : startS || endS !== undefined
          ? `${duration(startS)} to ${endS === undefined ? 'the end' : duration(endS)}`
          : 'All of it',
    },
    ...(props.guide.captured
      ? []
      : [
          { label: 'Lidars', value: whole(topicsOf(run).length) },
          { label: 'Scans of each', value: `Up to ${whole(Number(maxScans))}` },
        ]),
  ];
});
const things = `${props.guide.captured?.noun ?? 'scan'}s`;
const problems = computed(() => run.report?.findings.filter(({ severity }) => severity !== 'note') ?? []);
const blocked = computed(() => run.obstacle ?? workstation.busy);
</script>

<template>
  <SidePanel
    :title="`Capture the ${things}`"
    hint="Copies them into the project, so that the result can be solved again at any time."
    :blocked
  >
    <StatusNote
      v-if="run.adding"
      status="note"
      :message="`This joins ${counted(run.captureIds.length, 'capture')} in one solve.`"
      :advice="
        workstation.source?.live
          ? 'Move the robot, and let it come to rest.'
          : 'Choose another stretch, or open another recording.'
      "
    />
    <FindingList :findings="problems" />
    <FactList :facts />
    <section class="stack">
      <h3>A good scene</h3>
      <ul class="stack tips">
        <li v-for="tip in guide.tips" :key="tip">{{ tip }}</li>
      </ul>
    </section>
    <section class="stack">
      <h3>Use other data</h3>
      <div class="row"><SourceButtons /></div>
    </section>
    <template #actions>
      <AppButton kind="primary" class="grow" :icon="CircleDot" :blocked @click="run.capture"
        >Capture {{ things }}</AppButton
      >
    </template>
  </SidePanel>
</template>

<style scoped>
.tips {
  gap: 4px;
  padding-left: 16px;
  list-style: disc;
}
.tips ::marker {
  color: var(--line-strong);
}
</style>
