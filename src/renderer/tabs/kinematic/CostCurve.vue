<script setup lang="ts">
import { computed } from 'vue';
import type { Plot } from '../../../shared/review';
import PlotChart from '../../components/PlotChart.vue';

const props = defineProps<{ costs: readonly number[]; stage?: string }>();

const plot = computed<Plot>(() => ({
  title: props.stage ?? 'Cost',
  kind: 'line',
  xLabel: 'iteration, through all steps',
  yLabel: 'log₁₀ per residual',
  x: [...props.costs.keys()],
  series: [{ label: 'Cost', y: props.costs.map((cost) => (cost > 0 ? Math.log10(cost) : null)) }],
}));
</script>

<template>
  <PlotChart class="curve" :plot :sensors="[]" :aria-label="stage ? 'Cost while solving' : 'Cost curve'" />
</template>

<style scoped>
.curve {
  flex: none;
  height: 160px;
}
</style>
