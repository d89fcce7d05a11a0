<script setup lang="ts">
import { Hand, RotateCcw, Table } from '@lucide/vue';
import { computed } from 'vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import ImageDetections from '../../components/ImageDetections.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useWorkstation } from '../../stores/workstation';
import CaptureStep from '../calibration/CaptureStep.vue';
import CheckStep from '../calibration/CheckStep.vue';
import ReviewStep from '../calibration/ReviewStep.vue';
import { captureIdsOf, useRun } from '../calibration/run';
import SolveStep from '../calibration/SolveStep.vue';
import StepBar from '../calibration/StepBar.vue';
import ValidateLast from '../calibration/ValidateLast.vue';
import ConnectButton from '../data/ConnectButton.vue';
import SourceButtons from '../data/SourceButtons.vue';
import SourceTimeline from '../data/SourceTimeline.vue';
import ArmScene from './ArmScene.vue';
import ArmTables from './ArmTables.vue';
import CapturePanel from './CapturePanel.vue';
import { guide } from './guide';
import SetupPanel from './SetupPanel.vue';
import { useBench } from './state';
import { useStudio } from './studio';

const workstation = useWorkstation();
const run = useRun('arm');
const bench = useBench();
const studio = useStudio();
/** The 3D view then takes all the room. */
const isPointing = computed(() => run.step === 'Check' && !!bench.pointing);
const isWatching = computed(() => run.readsSource && studio.isOpen && !isPointing.value);
const hasImages = computed(() => workstation.source?.topics.some(({ type }) => type.endsWith('Image')));
</script>

<template>
  <StepBar name="arm" />
  <EmptyState
    v-if="run.readsSource && !workstation.source"
    :icon="Hand"
    title="Connect to the robot, or open its samples"
    :text="
      workstation.sourceProblem ??
      `A recording of its camera and joint states, a bag of robot_calibration's, or a table of joint values and measured points or poses.`
    "
  >
    <SourceButtons primary />
    <AppButton :icon="Table" :blocked="workstation.busy" @click="call('arm.import', { kind: 'samples' })"
      >Open a table…</AppButton
    >
    <ConnectButton />
  </EmptyState>
  <div v-else class="split">
    <div class="stack">
      <div class="views">
        <ArmScene />
        <ImageDetections
          v-if="isWatching && hasImages"
          :view="studio.look?.view"
          :coverage="run.step === 'Capture' ? studio.advice?.corners : undefined"
          :label="studio.look?.view ? 'The camera' : (studio.problem ?? 'Waiting for the camera…')"
        >
          <span v-if="studio.look?.view" class="card small state" role="status">{{
            studio.look.obstacle ?? 'The target is in view.'
          }}</span>
        </ImageDetections>
      </div>
      <SourceTimeline
        v-if="isWatching && workstation.source && !workstation.source.live"
        :duration-s="workstation.source.durationS"
      />
      <ArmTables v-if="!isPointing" />
    </div>
    <CheckStep v-if="run.step === 'Check'" :guide><SetupPanel /></CheckStep>
    <CapturePanel v-else-if="run.step === 'Capture' && studio.isOpen" />
    <CaptureStep v-else-if="run.step === 'Capture'" :guide />
    <SolveStep v-else-if="run.step === 'Solve'" :guide>
      <ValidateLast name="arm" @toggle="bench.change(({ validateLast }) => ({ validateLast: !validateLast }))" />
    </SolveStep>
    <ReviewStep v-else-if="run.result" :key="run.result.id" :guide :result="run.result">
      <div v-if="bench.outdated" class="stack">
        <StatusNote status="stale" message="The samples or parameters have changed since this was solved." />
        <AppButton :icon="RotateCcw" :blocked="workstation.busy" @click="run.solve(captureIdsOf(run.result))"
          >Solve with the changes</AppButton
        >
      </div>
    </ReviewStep>
  </div>
</template>

<style scoped>
.views {
  display: flex;
  flex: 1;
  gap: 10px;
  min-height: 0;
}
.state {
  position: absolute;
  bottom: 10px;
  left: 10px;
  padding: 3px 9px;
}
</style>
