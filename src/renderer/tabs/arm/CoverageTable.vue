<script setup lang="ts">
import { computed } from 'vue';
import { degrees, millimetres } from '../../text/units';
import { useStudio } from './studio';

const studio = useStudio();
const rows = computed(() =>
  studio.advice?.coverage?.joints.map(({ name, unit, range: [low, high], values }) => {
    const [now, next] = [studio.look?.joints[name], studio.advice?.next?.joints[name]];
    const shown = (value?: number): string =>
      value === undefined ? '' : (unit === 'm' ? millimetres : degrees)(value, 0);
    const place = (value = low): string => `${Math.min(100, Math.max(0, (100 * (value - low)) / (high - low || 1)))}%`;
    return { name, values, now, next, shown, place, span: Math.max(...values) - Math.min(...values) };
  }),
);
</script>

<template>
  <div v-if="rows" class="scroll" tabindex="0">
    <table class="data-table" aria-label="Coverage">
      <thead>
        <tr>
          <th>Joint</th>
          <th class="wide">Samples within its limits</th>
          <th class="number">Covered</th>
          <th class="number">▲ Now</th>
          <th class="number next">▼ Best next</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ name, values, now, next, shown, place, span } in rows" :key="name">
          <th scope="row">{{ name }}</th>
          <td>
            <div class="track" aria-hidden="true">
              <i v-for="(value, at) in values" :key="at" :style="{ left: place(value) }" />
              <b v-if="now !== undefined" class="now" :style="{ left: place(now) }">▲</b>
              <b v-if="next !== undefined" class="next" :style="{ left: place(next) }">▼</b>
            </div>
          </td>
          <td class="number">{{ shown(span) }}</td>
          <td class="number">{{ shown(now) }}</td>
          <td class="number next">{{ shown(next) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
  <p v-else class="muted nothing">
    From the first sample on, this shows what each joint has covered and where to go next.
  </p>
</template>

<style scoped>
.wide {
  width: 46%;
}
.track {
  position: relative;
  height: 8px;
  border-radius: 4px;
  background: var(--line);
}
.track > * {
  position: absolute;
  translate: -50%;
}
i {
  width: 2px;
  height: 100%;
  background: var(--series-0);
}
b {
  font-size: 8px;
  line-height: 1;
}
b.now {
  top: 100%;
}
b.next {
  bottom: 100%;
}
.next {
  color: var(--accent);
}
</style>
