<script setup lang="ts">
import { computed, reactive, watchEffect } from 'vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import { snapshotContent } from '../../scene/placement';
import SceneView from '../../scene/SceneView.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import CalibrationFrame from '../calibration/CalibrationFrame.vue';
import { useRun } from '../calibration/run';
import NoSource from '../data/NoSource.vue';
import SourceTimeline from '../data/SourceTimeline.vue';
import FilterPanel from './FilterPanel.vue';
import { guide } from './guide';
import PaddingTable from './PaddingTable.vue';
import { useFilterPicture } from './picture';
import ScanTopics from './ScanTopics.vue';

const VIEWS = [
  { value: 'filter', label: 'Filter' },
  { value: 'padding', label: 'Calibrate the padding' },
];

const [session, workstation] = [useSession(), useWorkstation()];
const run = useRun('self-filter');
const shown = session.keep('self-filter view', () =>
  reactive({ view: run.state.pending || run.state.stale ? 'padding' : 'filter' }),
);
watchEffect(() => (run.aside = shown.view === 'filter'));
const { picture, content } = useFilterPicture(() =>
  shown.view === 'filter' ? 'accepted' : run.step === 'Review' ? 'pending' : undefined,
);
const preview = computed(() => ({ ...snapshotContent(run.snapshot), nearRobot: true }));
</script>

<template>
  <CalibrationFrame v-if="shown.view === 'padding'" :guide :preview :reviewed="picture?.drawn ? content : preview">
    <template #head><SegmentedControl v-model="shown.view" label="Task" :options="VIEWS" /></template>
    <template #check><ScanTopics :used="run.report?.sensors.map(({ topic }) => topic) ?? []" /></template>
    <template #review="{ result }"><PaddingTable :result /></template>
  </CalibrationFrame>
  <template v-else>
    <div class="row page-head">
      <h1 class="grow">Self-filter</h1>
      <SegmentedControl v-model="shown.view" label="Task" :options="VIEWS" />
    </div>
    <div v-if="workstation.source" class="split">
      <div class="stack">
        <SceneView
          :content
          :colour-modes="[]"
          :subject="`${workstation.source.serial} ${content.frame}`"
          :placeholder="picture ? 'Nothing to show' : 'Reading…'"
        />
        <SourceTimeline :duration-s="workstation.source.durationS" />
      </div>
      <FilterPanel :picture />
    </div>
    <NoSource v-else :guide />
  </template>
</template>
