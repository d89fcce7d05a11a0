<script setup lang="ts">
import { computed } from 'vue';
import type { Series } from '../../../shared/history';
import { sigmaText } from '../../../shared/quantities';
import { changeText, valueText } from '../../text/quantity';
import { dateAndTime, day } from '../../text/units';

const props = defineProps<{ series: Series; chosenId?: string }>();
const emit = defineEmits<{ choose: [id: string] }>();

const BOX = { left: 72, right: 240, top: 9, bottom: 99 };

const reach = computed(() => {
  const ends = props.series.points.map((point) => (point ? Math.abs(point.change) + (point.sigma ?? 0) : 0));
  return 1.1 * Math.max(...ends) || 1e-3;
});
const yOf = (change: number): number =>
  (BOX.top + BOX.bottom) / 2 - (change / reach.value) * ((BOX.bottom - BOX.top) / 2);

const dots = computed(() => {
  const { points, unit } = props.series;
  return points.flatMap((point, index) => {
    if (!point) return [];
    const [x, spread] = [BOX.left + ((index + 0.5) / points.length) * (BOX.right - BOX.left), point.sigma ?? 0];
    const text = `${point.id}, ${dateAndTime(point.createdAt)}: ${valueText(point.value, unit)} ${sigmaText({ ...props.series, ...point })}`;
    return {
      ...point,
      text,
      x,
      y: yOf(point.change),
      bar: `M${x} ${yOf(point.change - spread)}V${yOf(point.change + spread)}`,
    };
  });
});
const days = computed(() => [0, -1].map((index) => day(dots.value.at(index)?.createdAt ?? '')));
</script>

<template>
  <figure class="inset">
    <figcaption class="row">
      <strong class="grow clip" :title="series.name">{{ series.name }}</strong>
      <span class="number muted">{{ valueText(series.value, series.unit) }}</span>
    </figcaption>
    <svg viewBox="0 0 244 118" role="img" :aria-label="`${series.name}: ${dots.map(({ text }) => text).join('; ')}`">
      <template v-for="level in [reach, 0, -reach]" :key="level">
        <path :class="level ? 'grid' : 'zero'" :d="`M${BOX.left} ${yOf(level)}H${BOX.right}`" />
        <text :x="BOX.left - 6" :y="yOf(level) + 3.5" text-anchor="end">
          {{ level ? changeText(level, series.unit) : 0 }}
        </text>
      </template>
      <text :x="BOX.left" y="114">{{ days[0] }}</text>
      <text v-if="days[1] !== days[0]" :x="BOX.right" y="114" text-anchor="end">{{ days[1] }}</text>
      <polyline :points="dots.map(({ x, y }) => `${x},${y}`).join(' ')" />
      <g v-for="{ id, text, x, y, bar, sigma } in dots" :key="id" @click="emit('choose', id)">
        <title>{{ text }}</title>
        <circle :cx="x" :cy="y" r="7.5" :class="['ring', { chosen: id === chosenId }]" />
        <path :d="bar" class="bar" />
        <circle :cx="x" :cy="y" r="3" :class="['dot', { hollow: sigma === null }]" />
      </g>
    </svg>
  </figure>
</template>

<style scoped>
svg {
  display: block;
  width: 100%;
  margin-top: 4px;
}
text {
  fill: var(--muted);
  font-size: 11px;
}
g {
  cursor: pointer;
}
.grid {
  stroke: var(--line);
}
.zero {
  stroke: var(--line-strong);
}
polyline {
  fill: none;
  stroke: var(--series-0);
  opacity: 0.4;
}
.bar,
.dot {
  fill: var(--series-0);
  stroke: var(--series-0);
  stroke-width: 1.5;
}
.hollow {
  fill: var(--surface);
}
.ring {
  fill: transparent;
}
.chosen {
  fill: var(--accent-soft);
  stroke: var(--accent);
}
</style>
