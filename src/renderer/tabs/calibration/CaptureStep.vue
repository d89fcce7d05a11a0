<script setup lang="ts">
import { CircleDot } from '@lucide/vue';
import { computed } from 'vue';
import { CALIBRATIONS, liveCaptureS } from '../../../shared/calibrations';
import type { Declarations } from '../../../shared/settings/declare';
import AppButton from '../../components/AppButton.vue';
import FactList from '../../components/FactList.vue';
import SidePanel from '../../components/SidePanel.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { duration, whole } from '../../text/units';
import SourceButtons from '../data/SourceButtons.vue';
import type { Guide } from '../tab';
import CaptureAdvice from './CaptureAdvice.vue';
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
        ? `The next ${endS ?? liveCaptureS(props.guide.name)} s`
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
const vary = computed(() =>
  workstation.source?.live
    ? 'Move the robot, and let it come to rest.'
    : 'Choose another part of the recording, or open another one.',
);
const blocked = computed(() => run.obstacle ?? workstation.busy);
</script>

<template>
  <SidePanel
    :title="`Capture the ${things}`"
    hint="Copies them into the project, so that the result can be solved again at any time."
    :blocked
  >
    <CaptureAdvice :guide :vary><FactList :facts /></CaptureAdvice>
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
