<script setup lang="ts">
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import type { Plot } from '../../shared/review';
import { useTheme } from '../stores/theme';
import { seriesColour, themeColour } from '../styles/colours';

const props = defineProps<{
  plot: Plot;
  /** A series named after one of these has its colour in the 3D view. */
  sensors: readonly string[];
}>();
const EDGE: uPlot.Series = { stroke: 'transparent', points: { show: false } };
const WHOLE_STEPS = Array.from({ length: 10 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();
const theme = useTheme();
const host = useTemplateRef('host');
const resizing = new ResizeObserver(draw);
let chart: uPlot | undefined;

function colourOf(label: string, index: number): string {
  if (props.sensors.includes(label)) return seriesColour(props.sensors.indexOf(label));
  return ['--series-5', '--muted'][index] ?? seriesColour(index);
}

function axis(size: number, space: number): uPlot.Axis {
  const grid = { stroke: themeColour('--line'), width: 1 };
  return {
    size,
    space,
    gap: 3,
    grid,
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => uPlot.fmtNum(tick).replace('-', '−')),
    stroke: themeColour('--muted'),
    font: '11px "Inter Variable"',
  };
}

function series(label: string, index: number): uPlot.Series {
  const stroke = themeColour(colourOf(label, index));
  if (props.plot.kind === 'line')
    return { label, stroke, width: props.plot.x.length > 100 ? 1 : 1.5, points: { show: props.plot.x.length < 3 } };
  // Several series of bars lie over each other, and so are translucent.
  const fill = stroke + (props.plot.series.length > 1 ? 'aa' : 'ee');
  return { label, fill, width: 0, paths: uPlot.paths.bars?.({ size: [0.85, 32] }), points: { show: false } };
}

function draw(): void {
  chart?.destroy();
  if (!host.value) return;
  const { x, kind, series: curves } = props.plot;
  const margin = kind === 'bars' ? (x.length > 1 ? Math.abs(x[1] - x[0]) : 1) / 2 : 0;
  const banded = curves.flatMap(({ label, y, spread }, index) => {
    const edge = (sign: number): (number | null)[] => y.map((value, i) => value && value + sign * (spread?.[i] ?? 0));
    return spread ? [{ edges: [edge(1), edge(-1)], fill: `${themeColour(colourOf(label, index))}30` }] : [];
  });
  const edges = banded.flatMap((band) => band.edges);
  const options: uPlot.Options = {
    width: host.value.clientWidth,
    height: host.value.clientHeight,
    padding: [6, 10, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: (_, min, max) => [min - margin, max + margin] },
      y: { range: (_, min, max) => uPlot.rangeNum(Math.min(min, 0), Math.max(max, 0), 0.1, true) },
    },
    axes: [{ ...axis(18, 44), ...(x.every(Number.isInteger) && { incrs: WHOLE_STEPS }) }, axis(44, 22)],
    series: [{}, ...curves.map(({ label }, index) => series(label, index)), ...edges.map(() => EDGE)],
    bands: banded.map(({ fill }, index) => ({
      fill,
      series: [1, 2].map((at) => curves.length + 2 * index + at) as [number, number],
    })),
  };
  chart = new uPlot(options, [x, ...curves.map(({ y }) => y), ...edges], host.value);
}

watch([() => props.plot, () => theme.dark], draw);
onMounted(() => host.value && resizing.observe(host.value));
onBeforeUnmount(() => {
  resizing.disconnect();
  chart?.destroy();
});
</script>

<template>
  <figure class="card">
    <figcaption class="clip" :title="`${plot.title}, ${plot.yLabel}`">
      <strong>{{ plot.title }}</strong>
      <span class="muted small">{{ plot.yLabel === '°' ? 'degrees' : plot.yLabel }}</span>
    </figcaption>
    <div ref="host" class="chart" role="img" :aria-label="`${plot.yLabel} against ${plot.xLabel}`" />
    <div class="row muted key">
      <template v-if="plot.series.length > 1">
        <template v-for="({ label }, index) in plot.series" :key="label">
          <span class="swatch" :style="{ background: `var(${colourOf(label, index)})` }" />
          <span class="clip" :title="label">{{ label }}</span>
        </template>
      </template>
      <span class="unit">{{ plot.xLabel }}</span>
    </div>
  </figure>
</template>

<style scoped>
figure {
  display: flex;
  flex-direction: column;
  min-width: 0;
  padding: 8px 10px 6px;
}
figcaption {
  flex: none;
}
.chart {
  flex: 1;
  min-height: 0;
  overflow: hidden;
}
.key {
  gap: 4px;
  font-size: 11px;
}
.swatch {
  width: 7px;
  height: 7px;
}
figcaption > span,
.clip + .swatch {
  margin-left: 5px;
}
.unit {
  margin-left: auto;
  white-space: nowrap;
}
</style>
