<script setup lang="ts">
import { computed, watch } from 'vue';
import { radarMetricsOf } from '../../../shared/radar';
import { radarSettings } from '../../../shared/settings/radar';
import SettingsForm from '../../components/SettingsForm.vue';
import type { SceneContent } from '../../scene/content';
import { cloudsOf, snapshotContent } from '../../scene/placement';
import CalibrationFrame from '../calibration/CalibrationFrame.vue';
import { useRun } from '../calibration/run';
import StepBar from '../calibration/StepBar.vue';
import NoSource from '../data/NoSource.vue';
import { useCollecting } from './collecting';
import { pairFigures, radarFigure } from './drawing';
import { guide } from './guide';
import OpenPairs from './OpenPairs.vue';
import RadarSetup from './RadarSetup.vue';
import ResultPairs from './ResultPairs.vue';
import SensorPicker from './SensorPicker.vue';
import SessionScreen from './SessionScreen.vue';
import StartPanel from './StartPanel.vue';

const run = useRun('radar');
const collecting = useCollecting();

const preview = computed(() => {
  const topics = run.readsSource ? run.report?.sensors.map(({ topic }) => topic) : undefined;
  return snapshotContent(run.snapshot, cloudsOf(run.snapshot, topics?.length ? topics : undefined));
});

/** The review's two clouds are the pairs' points. They are drawn as marks, with the radar wherever the slider has it. */
function revise(content: SceneContent): SceneContent {
  const [lidar, radar] = content.clouds;
  const before = run.review?.clouds[1].before;
  if (!run.result || !before) return content;
  const stage = { frame: content.frame, T_frame_lidar: lidar.pose, before, after: radar.pose };
  const figures = [...pairFigures(radarMetricsOf(run.result.metrics).pairDetails, stage), radarFigure(stage)];
  return { ...content, clouds: [], figures };
}

// Pairs are chosen by their number, which among other captures is another pair's.
watch(
  () => run.captureIds.join(),
  (now, before) => {
    const hasChoices = run.setup.deleted?.length || run.setup.kept?.length;
    if (hasChoices && !now.startsWith(before)) void run.choose({ deleted: undefined, kept: undefined });
  },
);
</script>

<template>
  <div class="radar">
    <template v-if="collecting.view">
      <div inert><StepBar name="radar" /></div>
      <SessionScreen :view="collecting.view" />
    </template>
    <CalibrationFrame v-else :guide :preview :revise>
      <template #empty
        ><NoSource :guide><OpenPairs /></NoSource
      ></template>
      <template #check>
        <SensorPicker />
        <RadarSetup />
        <SettingsForm
          :declared="radarSettings"
          :model-value="run.state.settings"
          @update:model-value="run.setSettings"
        />
      </template>
      <template #capture><StartPanel /></template>
      <template #solve><RadarSetup /></template>
      <template #review="{ result }"><ResultPairs :result /></template>
    </CalibrationFrame>
  </div>
</template>

<style scoped>
.radar {
  display: contents;
}
/* All four at once. */
.radar :deep(.plots) {
  grid-auto-columns: minmax(0, 1fr);
}
</style>
