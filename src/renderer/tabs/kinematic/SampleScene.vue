<script setup lang="ts">
import { computed, ref } from 'vue';
import SegmentedControl from '../../components/SegmentedControl.vue';
import { NO_CONTENT } from '../../scene/placement';
import SceneView from '../../scene/SceneView.vue';
import { sampleScene, type Moment } from './scene';
import { useBench } from './state';

const MOMENTS = [
  { value: 'before', label: 'Before' },
  { value: 'after', label: 'After' },
] as const;
const MAGNIFICATIONS = ['1', '5', '25'].map((value) => ({ value, label: `×${value}` }));

const bench = useBench();
const moment = ref<Moment>('after');
const magnification = ref('1');
const chosen = computed(() => bench.review?.samples.find(({ index }) => index === bench.selected));
const content = computed(() =>
  bench.review ? sampleScene(bench.review, moment.value, Number(magnification.value), chosen.value) : NO_CONTENT,
);
</script>

<template>
  <SceneView :content :subject="String(chosen?.index)" :colour-modes="[]" placeholder="No samples to show yet">
    <template v-if="bench.review?.samples.length" #default>
      <span class="muted small">Residuals</span>
      <SegmentedControl v-model="magnification" label="Magnify the residuals" :options="MAGNIFICATIONS" />
      <SegmentedControl v-if="bench.review.samples[0].after" v-model="moment" label="Calibration" :options="MOMENTS" />
    </template>
  </SceneView>
</template>
