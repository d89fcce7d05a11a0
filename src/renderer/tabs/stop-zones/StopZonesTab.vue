<script setup lang="ts">
import { FileInput, OctagonAlert, Radio } from '@lucide/vue';
import { computed, ref } from 'vue';
import { outlineAt, zoneModelOf } from '../../../shared/body-shape/model';
import { axesFromJoints } from '../../../shared/body-shape/sweep';
import { emptyEntries, unreportedAxes } from '../../../shared/body-shape/zones';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import { bodyShapeSettings, stopZoneSettings } from '../../../shared/settings/body-shape';
import { resolveSettings } from '../../../shared/settings/declare';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import FactList from '../../components/FactList.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusNote from '../../components/StatusNote.vue';
import type { SceneContent } from '../../scene/content';
import SceneView from '../../scene/SceneView.vue';
import { useRobotModel } from '../../stores/robot-model';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { whole } from '../../text/units';
import { OPEN_POSE, robotAt } from '../body-shape/drawing';
import PoseSliders from '../body-shape/PoseSliders.vue';
import { useRun } from '../calibration/run';
import SettingsGroup from '../calibration/SettingsGroup.vue';
import SourceTimeline from '../data/SourceTimeline.vue';
import { usePublishing } from '../self-filter/publishing';
import PublishingNote from '../self-filter/PublishingNote.vue';
import { classedClouds, footprintPoints, zoneFigures } from './zones';

const [session, workstation, robot] = [useSession(), useWorkstation(), useRobotModel()];
const run = useRun('body-shape');
const publishing = usePublishing('stop-zones');
const [wanted, slid] = [ref('joints'), ref(OPEN_POSE)];

const model = computed(() => zoneModelOf(run.state));
const settings = computed(() => resolveSettings(bodyShapeSettings, run.state.settings));
const snapshot = computed(() => (workstation.source ? session.playback.snapshot : undefined));
const reported = computed(() => axesFromJoints(snapshot.value?.joints ?? {}));
const unreported = computed(() =>
  snapshot.value && model.value ? unreportedAxes(model.value, reported.value) : 'There is no data to follow.',
);
const follows = computed({
  get: () => (unreported.value ? 'sliders' : wanted.value),
  set: (value) => (wanted.value = value),
});
const pose = computed(() =>
  follows.value === 'sliders'
    ? slid.value
    : { ...OPEN_POSE, ...reported.value, arm: (reported.value.arm ?? 0) * settings.value.armScale },
);
const points = computed(() => snapshot.value && footprintPoints(snapshot.value, session.project, run.setup.topics));

const content = computed((): SceneContent => {
  const minimum = model.value && outlineAt(model.value, pose.value.arm, pose.value.wrist_yaw);
  const posed = robotAt(robot.value, pose.value);
  return {
    frame: BASE_FOOTPRINT,
    clouds: minimum && points.value ? classedClouds(points.value, minimum, settings.value) : [],
    figures: minimum && zoneFigures(minimum, settings.value),
    posed: posed && { ...posed, joints: { ...snapshot.value?.joints, ...posed.joints } },
    nearRobot: true,
    classed: true,
  };
});
const facts = computed(() =>
  content.value.clouds.slice(1).map(({ name, xyz }) => ({ label: name, value: whole(xyz.length / 3) })),
);
</script>

<template>
  <h1 class="page-head">Stop zones</h1>
  <div v-if="model" class="split">
    <div class="stack">
      <SceneView :content :colour-modes="[]" :subject="`${workstation.source?.serial} ${robot?.id}`" />
      <SourceTimeline v-if="workstation.source" :duration-s="workstation.source.durationS" />
    </div>
    <SidePanel
      title="Zones"
      :hint="`The ${model.shape_fitting_method} of ${run.setup.model ? 'the opened model file' : 'the accepted body shape'}.`"
    >
      <StatusNote
        status="warning"
        message="This view stops no robot."
        advice="For that, export the polygons to Nav2's collision monitor."
      />
      <StatusNote v-if="run.state.stale && !run.setup.model" status="stale" :message="run.state.stale" />
      <StatusNote
        v-if="snapshot && !points"
        status="note"
        message="The points are not classed, because nothing says where the floor is."
        advice="Calibrate the floor first."
      />
      <StatusNote
        v-if="emptyEntries(model)"
        status="error"
        :message="emptyEntries(model) ?? ''"
        advice="Fit the body shape again."
      />
      <PublishingNote :view="publishing.view" />
      <SegmentedControl
        v-model="follows"
        label="Pose"
        :options="[
          { value: 'joints', label: 'Follow the joints', blocked: unreported },
          { value: 'sliders', label: 'Sliders' },
        ]"
      />
      <PoseSliders v-if="follows === 'sliders'" v-model="slid" :model />
      <section v-if="facts.length" class="stack">
        <h3>Points in view</h3>
        <FactList :facts />
      </section>
      <SettingsGroup name="body-shape" heading="Margins" open :declared="stopZoneSettings" />
      <template #actions>
        <AppButton v-if="run.setup.model" @click="run.choose({ model: undefined })">Close the file</AppButton>
        <AppButton v-else :icon="FileInput" @click="call('shape.importModel')">Open model…</AppButton>
        <AppButton v-if="publishing.on" class="grow" @click="publishing.on = false">Stop publishing</AppButton>
        <AppButton
          v-else
          kind="primary"
          class="grow"
          :icon="Radio"
          :blocked="workstation.source?.live ? undefined : 'Connect on the Robot tab to publish the zones.'"
          @click="publishing.on = true"
          >Publish live</AppButton
        >
      </template>
    </SidePanel>
  </div>
  <EmptyState
    v-else
    :icon="OctagonAlert"
    title="Stop zones need a body shape"
    text="They are drawn round it, to show what would count as an obstacle or a drop. This view stops no robot."
  >
    <AppButton kind="primary" @click="session.tab = 'body-shape'">Fit the body shape</AppButton>
    <AppButton :icon="FileInput" @click="call('shape.importModel')">Open a model file…</AppButton>
  </EmptyState>
</template>
