<script setup lang="ts">
import { FileInput, RotateCcw } from '@lucide/vue';
import { computed } from 'vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import StatusNote from '../../components/StatusNote.vue';
import TableCard from '../../components/TableCard.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import CaptureStep from '../calibration/CaptureStep.vue';
import CheckStep from '../calibration/CheckStep.vue';
import ReviewStep from '../calibration/ReviewStep.vue';
import { captureIdsOf, useRun } from '../calibration/run';
import SolveStep from '../calibration/SolveStep.vue';
import StepBar from '../calibration/StepBar.vue';
import ValidateLast from '../calibration/ValidateLast.vue';
import NoSource from '../data/NoSource.vue';
import CostCurve from './CostCurve.vue';
import { guide } from './guide';
import ParameterTable from './ParameterTable.vue';
import SampleScene from './SampleScene.vue';
import SampleTable from './SampleTable.vue';
import SensorTable from './SensorTable.vue';
import { PANES, useBench } from './state';
import StepEditor from './StepEditor.vue';

const [session, workstation] = [useSession(), useWorkstation()];
const run = useRun('kinematic');
const bench = useBench();
const result = computed(() => (run.step === 'Review' ? run.result : undefined));
const solving = computed(() => workstation.jobs.find(({ costs }) => costs));
</script>

<template>
  <StepBar name="kinematic" />
  <NoSource v-if="run.readsSource && !workstation.source" :guide />
  <EmptyState
    v-else-if="!run.setup.config && !result"
    :icon="FileInput"
    title="Import the PR2 estimator's configuration"
    text="Choose the launch file that lists the steps, or the same tree as YAML. Its other files are read with it. Without such files, calibrate from a URDF in the Arm tab."
  >
    <AppButton kind="primary" :icon="FileInput" @click="call('kinematic.import')">Import configuration…</AppButton>
    <AppButton @click="session.tab = 'arm'">Go to Arm</AppButton>
  </EmptyState>
  <div v-else class="split">
    <div class="stack">
      <SampleScene />
      <TableCard v-model="bench.pane" :panes="PANES" tall>
        <StepEditor v-if="bench.pane === 'Steps'" />
        <p v-else-if="!bench.review" class="muted nothing">Nothing to list yet.</p>
        <SampleTable v-else-if="bench.pane === 'Samples'" :review="bench.review" />
        <SensorTable v-else-if="bench.pane === 'Sensors'" :review="bench.review" :result />
        <ParameterTable v-else :review="bench.review" :result />
      </TableCard>
    </div>
    <CheckStep v-if="run.step === 'Check'" :guide>
      <section class="stack">
        <h3>Configuration</h3>
        <div class="row">
          <span class="grow clip" :title="run.setup.config?.name">{{ run.setup.config?.name }}</span>
          <AppButton :icon="FileInput" :blocked="workstation.busy" @click="call('kinematic.import')"
            >Replace…</AppButton
          >
        </div>
      </section>
    </CheckStep>
    <CaptureStep v-else-if="run.step === 'Capture'" :guide />
    <SolveStep v-else-if="run.step === 'Solve'" :guide>
      <ValidateLast name="kinematic" @toggle="run.choose({ validateLast: !run.setup.validateLast })" />
      <CostCurve v-if="solving?.costs" :costs="solving.costs" :stage="solving.stage" />
    </SolveStep>
    <ReviewStep v-else-if="result" :key="result.id" :guide :result>
      <div v-if="bench.outdated" class="stack">
        <StatusNote status="stale" message="The samples or steps have changed since this was solved." />
        <AppButton :icon="RotateCcw" :blocked="workstation.busy" @click="run.solve(captureIdsOf(result))"
          >Solve with the changes</AppButton
        >
      </div>
      <CostCurve v-if="solving?.costs" :costs="solving.costs" :stage="solving.stage" />
      <CostCurve v-else-if="bench.review?.curves.length" :costs="bench.review.curves.flatMap(({ costs }) => costs)" />
    </ReviewStep>
  </div>
</template>
