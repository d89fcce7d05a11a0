<script setup lang="ts">
import { computed } from 'vue';
import { ABOUT_TURNS, isDefined, keyOf, sigmasOf, sigmaText, type Change } from '../../shared/quantities';
import { changeText, valueText } from '../text/quantity';
import StatusIcon from './StatusIcon.vue';

const props = defineProps<{ changes: readonly Change[]; from: string; to: string }>();

/** Beyond this, a change is more than the two results' errors explain. */
const NOTABLE_SIGMAS = 3;

const groups = computed(() => {
  const measured = props.changes.filter((each) => !isDefined(each));
  return [...new Set(measured.map(({ group }) => group))].map((group) => ({
    group,
    rows: measured.filter((each) => each.group === group),
  }));
});
</script>

<template>
  <table v-for="{ group, rows } in groups" :key="group" class="data-table">
    <thead>
      <tr>
        <th class="name">{{ group || 'Parameter' }}</th>
        <th v-for="(head, index) in [from, to, 'Change', '1 sigma', 'Sigmas']" :key="index" class="number">
          {{ head }}
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="row in rows" :key="keyOf(row)">
        <th scope="row" class="name">{{ row.name }}</th>
        <td class="number">{{ valueText(row.from, row.unit) }}</td>
        <td class="number">{{ valueText(row.to, row.unit) }}</td>
        <td class="number">
          <strong>{{ changeText(row.change, row.unit) }}</strong>
        </td>
        <td class="number muted">{{ sigmaText(row) }}</td>
        <td class="number">
          <span class="row sigmas">
            <StatusIcon v-if="(sigmasOf(row) ?? 0) > NOTABLE_SIGMAS" status="warning" />{{ sigmasOf(row)?.toFixed(1) }}
          </span>
        </td>
      </tr>
    </tbody>
  </table>
  <p v-if="groups.some(({ group }) => group)" class="muted small">{{ ABOUT_TURNS }}</p>
</template>

<style scoped>
table {
  table-layout: fixed;
}
.name {
  width: 32%;
  overflow-wrap: anywhere;
}
.sigmas {
  justify-content: end;
  gap: 5px;
}
</style>
