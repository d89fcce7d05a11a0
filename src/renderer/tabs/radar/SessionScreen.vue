<script setup lang="ts">
import { computed } from 'vue';
import { placementWords, radarMetricsOf } from '../../../shared/radar';
import type { SessionView } from '../../../shared/radar-session';
import { DEGREE } from '../../../shared/vector';
import PlotChart from '../../components/PlotChart.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import type { SceneContent } from '../../scene/content';
import SceneView from '../../scene/SceneView.vue';
import { useSession } from '../../stores/session';
import { useRun } from '../calibration/run';
import { useCollecting } from './collecting';
import { nextFigure, pairFigures, sessionContent, vehicleIn } from './drawing';
import FarDisplay from './FarDisplay.vue';
import SessionPanel from './SessionPanel.vue';

const SPEEDS = [
  { value: '0', label: 'Pause' },
  { value: '1', label: '1×' },
  { value: '4', label: '4×' },
  { value: '1000', label: 'Fastest' },
];

const props = defineProps<{ view: SessionView }>();
const { playback } = useSession();
const collecting = useCollecting();
const lidarFrame = useRun('radar').report?.sensors.at(0)?.frame;

const solution = computed(() => props.view.solution.latest);
const reports = computed(() => (solution.value ? radarMetricsOf(solution.value.outcome.metrics).pairDetails : []));
const next = computed(() => {
  const { next: spot } = props.view;
  return spot && placementWords({ ...spot, azimuthDeg: Math.round(spot.azimuthRad / DEGREE) });
});
const content = computed<SceneContent>((shown) => {
  // Nobody sees it under the large display, and drawing it would drain the battery.
  if (shown && collecting.large) return shown;
  const { stage, next: spot } = props.view;
  const { figures = [], ...seen } = sessionContent(props.view);
  const mark = spot ? [nextFigure(spot.ground, `${spot.rangeM} m`)] : [];
  return {
    ...seen,
    posed: vehicleIn(stage, lidarFrame, playback.snapshot),
    figures: [...figures, ...pairFigures(reports.value, stage), ...mark],
  };
});
</script>

<template>
  <div class="split">
    <div class="stack">
      <SceneView :content :subject="`${view.status.background} ${view.background.version > 2}`" :colour-modes="[]">
        <template v-if="view.status.playing" #default>
          <SegmentedControl
            label="Speed"
            :options="SPEEDS"
            :model-value="String(view.status.playing.speed)"
            @update:model-value="collecting.order({ op: 'play', speed: Number($event) })"
          />
        </template>
      </SceneView>
      <div class="errors" role="group" aria-label="Plots">
        <PlotChart v-for="plot in solution?.plots" :key="plot.title" :plot :sensors="[]" />
      </div>
    </div>
    <SessionPanel :view :next />
    <FarDisplay v-model="collecting.large" :view />
  </div>
</template>

<style scoped>
.errors {
  display: grid;
  flex: none;
  grid-template: minmax(0, 1fr) / repeat(4, minmax(0, 1fr));
  gap: 10px;
  height: clamp(140px, 21vh, 220px);
}
</style>
