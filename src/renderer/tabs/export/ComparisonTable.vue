<script setup lang="ts">
import type { Comparison, ComparisonReport } from '../../../shared/export';
import { rpyOf, translationOf, type Pose } from '../../../shared/pose';
import { AXES } from '../../../shared/result';
import StatusNote from '../../components/StatusNote.vue';
import { degrees, millimetres } from '../../text/units';

defineProps<{ report: ComparisonReport }>();

const numbersOf = (pose: Pose): number[] => [...translationOf(pose), ...rpyOf(pose)];
const shortestTurn = (angle: number): number => Math.atan2(Math.sin(angle), Math.cos(angle));

function rowsOf({ imported, current }: Comparison): { title: string; cells: string[] }[] {
  const old = numbersOf(imported);
  const rows = [{ title: 'Imported', numbers: old }];
  if (current) {
    const now = numbersOf(current);
    const change = now.map((value, axis) => (axis < 3 ? value - old[axis] : shortestTurn(value - old[axis])));
    rows.push({ title: 'Accepted', numbers: now }, { title: 'Change', numbers: change });
  }
  return rows.map(({ title, numbers }) => ({
    title,
    cells: numbers.map((value, axis) => (axis < 3 ? millimetres(value) : degrees(value))),
  }));
}
</script>

<template>
  <div class="stack list">
    <StatusNote v-for="message in report.notes" :key="message" status="note" :message />
    <section v-for="(each, index) in report.comparisons" :key="index" class="inset" :aria-label="each.entry">
      <div class="row">
        <p class="grow">
          <strong>{{ each.child }}</strong> <span class="muted">in {{ each.parent }}</span>
        </p>
        <strong v-if="each.difference"
          >{{ millimetres(each.difference.distanceM) }} and {{ degrees(each.difference.angleRad, 2) }} apart</strong
        >
        <span v-else class="muted">Nothing accepted to compare with</span>
      </div>
      <p class="muted small">
        {{ [each.file, each.entry, each.robotId, each.timestamp?.slice(0, 10)].filter(Boolean).join(' · ') }}
      </p>
      <table class="data-table">
        <thead>
          <tr>
            <td />
            <th v-for="axis in AXES" :key="axis" class="number">{{ axis }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ title, cells } in rowsOf(each)" :key="title">
            <th scope="row" class="muted">{{ title }}</th>
            <td v-for="(cell, axis) in cells" :key="axis" class="number">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
    </section>
  </div>
</template>

<style scoped>
.list {
  gap: 10px;
  padding: 14px;
}
table {
  table-layout: fixed;
}
.data-table thead td {
  border: 0;
}
</style>
