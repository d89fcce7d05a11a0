<script setup lang="ts">
import { ArrowRight, Camera, CircleDot, Route, Undo2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import FactList from '../../components/FactList.vue';
import SidePanel from '../../components/SidePanel.vue';
import { useWorkstation } from '../../stores/workstation';
import { counted, whole } from '../../text/units';
import CaptureAdvice from '../calibration/CaptureAdvice.vue';
import { useRun } from '../calibration/run';
import { guide, sigmaText } from './guide';
import { useStudio } from './studio';

const COUNTS = [1, 5, 10, 15, 20, 30];
const LEAST_SAMPLES = 4;

const workstation = useWorkstation();
const run = useRun('arm');
const studio = useStudio();
const count = ref(15);

const samples = computed(() => studio.advice?.samples ?? 0);
const isWhole = computed(() => !workstation.source?.live && samples.value === 0);
const waiting = computed(
  () => workstation.busy ?? studio.problem ?? (studio.look ? undefined : 'Waiting for the camera.'),
);
const tooFew = computed(
  () =>
    workstation.busy ??
    (samples.value < LEAST_SAMPLES ? `Take at least ${LEAST_SAMPLES} samples; 20 is usual.` : undefined),
);
const facts = computed(() => {
  const { coverage, next } = studio.advice ?? {};
  return [
    { label: 'Samples', value: whole(samples.value) },
    ...(coverage?.tool ? [{ label: 'Tool, 1 sigma', value: sigmaText(coverage.tool) }] : []),
    ...(coverage?.tool && next ? [{ label: 'With the next pose', value: sigmaText(next.tool) }] : []),
  ];
});

async function finish(): Promise<void> {
  studio.automatic = false;
  await call('arm.save');
  run.step = 'Solve';
}
</script>

<template>
  <SidePanel
    title="Take the samples"
    hint="Show the camera the target in many different poses."
    :blocked="isWhole ? workstation.busy : tooFew"
  >
    <FactList :facts />
    <section class="stack">
      <h3>{{ workstation.source?.live ? 'Move the robot yourself' : 'Pick them on the timeline' }}</h3>
      <div class="row">
        <AppButton class="grow" :icon="Camera" :blocked="waiting ?? studio.look?.obstacle" @click="studio.take"
          >Take a sample</AppButton
        >
        <AppButton
          :icon="Undo2"
          label="Drop the last sample"
          :blocked="studio.look?.unsaved ? workstation.busy : 'There is no unsaved sample.'"
          @click="studio.dropLast"
        />
      </div>
      <label class="row"
        ><input v-model="studio.automatic" type="checkbox" />Take one whenever the robot is still</label
      >
    </section>
    <section class="stack">
      <h3>Let it move itself</h3>
      <div class="row">
        <AppButton class="grow" :icon="Route" :blocked="waiting ?? studio.look?.immobile" @click="studio.visit(count)"
          >Visit suggested poses</AppButton
        >
        <select v-model="count" aria-label="Poses to visit">
          <option v-for="each in COUNTS" :key="each" :value="each">{{ counted(each, 'pose') }}</option>
        </select>
      </div>
      <p class="muted small">
        They keep clear of the robot itself, its floor and the board's plane. Other obstacles are yours to watch.
      </p>
    </section>
    <CaptureAdvice :guide />
    <template #actions>
      <AppButton
        v-if="isWhole"
        kind="primary"
        class="grow"
        :icon="CircleDot"
        :blocked="workstation.busy"
        @click="run.capture"
        >Capture every still pose</AppButton
      >
      <template v-else>
        <AppButton
          v-if="!workstation.source?.live && !studio.look?.unsaved"
          :blocked="workstation.busy"
          @click="run.capture"
          >Capture all anew</AppButton
        >
        <AppButton kind="primary" class="grow" :blocked="tooFew" @click="finish">Continue<ArrowRight /></AppButton>
      </template>
    </template>
  </SidePanel>
</template>
