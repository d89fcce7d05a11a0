<script setup lang="ts">
import { Pause, Play, Plug, RotateCcw } from '@lucide/vue';
import { computed, onScopeDispose, ref } from 'vue';
import type { SweepPose } from '../../../shared/body-shape/sweep';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import { IDENTITY, transformPoint, translationOf } from '../../../shared/pose';
import { linkPoses } from '../../../shared/robot/kinematics';
import { jointsFromRoot } from '../../../shared/robot/model';
import { sweepSettings } from '../../../shared/settings/body-shape';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import FactList from '../../components/FactList.vue';
import RangeSlider from '../../components/RangeSlider.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusNote from '../../components/StatusNote.vue';
import type { SceneContent } from '../../scene/content';
import SceneView from '../../scene/SceneView.vue';
import { useLive } from '../../stores/live';
import { useRobotModel } from '../../stores/robot-model';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { counted, duration, whole } from '../../text/units';
import SettingsGroup from '../calibration/SettingsGroup.vue';
import { OPEN_POSE, robotAt } from './drawing';
import { usePlanning } from './sweep';

const STEP_MS = 250;
const emit = defineEmits<{ captured: [captureId: string] }>();
const [session, workstation, live, model] = [useSession(), useWorkstation(), useLive(), useRobotModel()];
const { plan, problem, renew } = usePlanning();
const [index, playing] = [ref([0]), ref(false)];
const poses = computed(() => plan.value?.poses ?? []);

const timer = window.setInterval(
  () => playing.value && (index.value = [(index.value[0] + 1) % Math.max(1, poses.value.length)]),
  STEP_MS,
);
onScopeDispose(() => clearInterval(timer));

/** Where the last link of the longest chain is. */
function tipAt(pose: SweepPose): readonly number[] {
  const posed = robotAt(model.value, pose);
  const tip =
    posed && linkPoses(posed.model.robot, posed.joints).get(jointsFromRoot(posed.model.robot).at(-1)?.child ?? '');
  return transformPoint(posed?.T_frame_root ?? IDENTITY, translationOf(tip ?? IDENTITY));
}

const path = computed(() => {
  const tips = poses.value.map(tipAt);
  const refused = Float32Array.from(plan.value?.refused.flatMap(({ pose }) => tipAt(pose)) ?? []);
  return {
    figures: [
      {
        name: 'Order of the poses',
        colour: '--series-0',
        xyz: Float32Array.from(tips.slice(1).flatMap((tip, i) => [...tips[i], ...tip])),
      },
    ],
    clouds: refused.length ? [{ name: 'Left out', colour: '--series-1', xyz: refused, pose: IDENTITY }] : [],
  };
});
const content = computed((): SceneContent => ({
  frame: BASE_FOOTPRINT,
  ...path.value,
  nearRobot: true,
  posed: robotAt(model.value, poses.value[index.value[0]] ?? OPEN_POSE),
}));
const facts = computed(() =>
  plan.value
    ? [
        { label: 'Poses', value: whole(poses.value.length) },
        { label: 'Takes about', value: duration(plan.value.durationS) },
      ]
    : [],
);
const reasons = computed(() => {
  const all = plan.value?.refused.map(({ reason }) => reason) ?? [];
  return [...new Set(all)].map(
    (reason) => `${counted(all.filter((each) => each === reason).length, 'pose')} left out: ${reason}.`,
  );
});
const blocked = computed(() => {
  if (!plan.value) return problem.value ? 'There is no plan.' : 'Planning…';
  if (poses.value.length === 0) return 'No pose of this sweep is safe.';
  return workstation.busy ?? (live.robot ? live.robot.hindrance : 'No robot that can be moved is on this domain.');
});

async function run(): Promise<void> {
  emit('captured', (await call('sweep.run').finally(renew)).id);
}
</script>

<template>
  <div class="split">
    <div class="stack">
      <SceneView
        :content
        :colour-modes="[]"
        :subject="`${model?.id} ${poses.length}`"
        :placeholder="model ? undefined : 'No robot description'"
      >
        <template v-if="poses.length > 1" #default>
          <AppButton
            kind="quiet"
            :icon="playing ? Pause : Play"
            :label="playing ? 'Pause the preview' : 'Play the preview'"
            @click="playing = !playing"
          />
          <RangeSlider v-model="index" class="poses" :labels="['Pose']" :min="0" :max="poses.length - 1" :step="1" />
          <span class="number small">{{ Math.min(index[0] + 1, poses.length) }} of {{ poses.length }}</span>
        </template>
      </SceneView>
    </div>
    <SidePanel
      title="Sweep"
      hint="Each pose and move is checked against the limits, the floor and the robot itself."
      :blocked="workstation.source?.live ? blocked : undefined"
    >
      <template v-if="problem">
        <StatusNote status="error" :message="problem" />
        <div class="row">
          <AppButton class="grow" :blocked="workstation.busy" @click="call('source.importUrdf').then(renew)"
            >Import URDF or xacro…</AppButton
          >
          <AppButton :icon="RotateCcw" @click="renew">Plan again</AppButton>
        </div>
      </template>
      <FactList :facts />
      <StatusNote
        v-if="plan?.done"
        status="note"
        :message="`${plan.done} of them are saved from a sweep that was stopped.`"
      >
        <AppButton :blocked="workstation.busy" @click="call('sweep.discard').then(renew)">Discard</AppButton>
      </StatusNote>
      <StatusNote v-for="message in reasons" :key="message" status="note" :message />
      <p class="muted">
        The room is not checked. Clear all the space that the arm can reach, and stay near the runstop.
      </p>
      <SettingsGroup name="body-shape" heading="Poses" :declared="sweepSettings" />
      <template #actions>
        <AppButton v-if="workstation.source?.live" kind="primary" class="grow" :icon="Play" :blocked @click="run"
          >{{ plan?.done ? 'Resume' : 'Run' }} the sweep…</AppButton
        >
        <AppButton v-else kind="primary" class="grow" :icon="Plug" @click="session.tab = 'robot'"
          >Connect to the robot</AppButton
        >
      </template>
    </SidePanel>
  </div>
</template>

<style scoped>
.poses {
  width: 200px;
}
</style>
