<script setup lang="ts">
import { computed, ref } from 'vue';
import { ROOM } from '../../../shared/arm-setup';
import { IDENTITY } from '../../../shared/pose';
import AppButton from '../../components/AppButton.vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import type { SceneContent } from '../../scene/content';
import SceneView from '../../scene/SceneView.vue';
import { useRobotModel } from '../../stores/robot-model';
import { useRun } from '../calibration/run';
import { chainFigure, pinsOf, sampleFigures } from './scene';
import { useBench } from './state';
import { useStudio } from './studio';

const MOMENTS = [
  { value: 'before', label: 'Before' },
  { value: 'after', label: 'After' },
] as const;
const MAGNIFICATIONS = ['1', '10', '100'].map((value) => ({ value, label: `×${value}` }));

const run = useRun('arm');
const bench = useBench();
const studio = useStudio();
const own = useRobotModel();
const moment = ref<'before' | 'after'>('after');
const magnification = ref('1');

const pointing = computed(() => (run.step === 'Check' ? bench.pointing : undefined));
const content = computed((): SceneContent => {
  const { review, proposal } = bench;
  const model = own.value ?? run.snapshot?.posed?.model;
  const chosen = review?.samples.find(({ index }) => index === bench.selected);
  const isPresent = run.readsSource && studio.isOpen;
  const joints = (isPresent ? studio.look : undefined)?.joints ?? (chosen ?? review?.samples.at(0))?.joints ?? {};
  const links = pointing.value === 'cameraLink' ? [proposal?.cameraLink ?? ''] : (proposal?.targetLinks ?? []);
  const figures = review ? sampleFigures(review, moment.value, Number(magnification.value), chosen) : [];
  return {
    frame: model?.robot.root ?? '',
    clouds: [],
    posed: model && { model, T_frame_root: IDENTITY, joints },
    figures: [
      ...(model && proposal ? [chainFigure(model.robot, joints, proposal.chain)] : []),
      ...figures.filter(({ name }) => !isPresent || name === 'Target'),
    ],
    pins: model && pointing.value ? pinsOf(model.robot, joints, links) : [],
  };
});

function pick(link: string): Promise<void> {
  const key = bench.pointing ?? 'targetLink';
  bench.pointing = undefined;
  return bench.rearrange({ [key]: link });
}
</script>

<template>
  <SceneView
    :content
    :subject="`${run.step} ${!!bench.review} ${!!studio.look} ${pointing}`"
    :colour-modes="[]"
    placeholder="No robot to show yet"
    @pick="pick"
  >
    <template v-if="pointing" #default>
      <span class="small">Click what carries the {{ pointing === 'cameraLink' ? 'camera' : 'target' }}</span>
      <AppButton @click="pick(ROOM)">The room</AppButton>
    </template>
    <template v-else-if="!run.readsSource && bench.review?.samples.length" #default>
      <span class="muted small">Misses</span>
      <SegmentedControl v-model="magnification" label="Magnify the misses" :options="MAGNIFICATIONS" />
      <SegmentedControl v-if="bench.review.samples[0].after" v-model="moment" label="Calibration" :options="MOMENTS" />
    </template>
  </SceneView>
</template>
