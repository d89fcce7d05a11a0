<script setup lang="ts">
import { X } from '@lucide/vue';
import type { FleetRobot, FleetRow } from '../../../shared/fleet';
import { sigmaText } from '../../../shared/quantities';
import AppButton from '../../components/AppButton.vue';
import type { Status } from '../../components/status';
import StatusIcon from '../../components/StatusIcon.vue';
import { changeText, valueText } from '../../text/quantity';

const props = defineProps<{ robots: readonly FleetRobot[]; rows: readonly FleetRow[]; ownPath: string }>();
const emit = defineEmits<{ open: [path: string]; remove: [path: string] }>();

function statusOf({ results }: FleetRobot): Status {
  const result = results[props.rows[0]?.calibration];
  if (!result) return 'none';
  return result.stale ? 'stale' : result.verdict;
}

function remarkOf({ path, results }: FleetRobot): string {
  const kind = path === props.ownPath ? 'this project' : /\.zip$/i.test(path) ? 'bundle' : '';
  return [kind, results[props.rows[0]?.calibration]?.simulated ? 'simulated' : ''].filter(Boolean).join(', ');
}
</script>

<template>
  <table class="data-table">
    <thead>
      <tr>
        <th>Robot</th>
        <th v-for="{ name } in rows" :key="name" class="number">{{ name }}</th>
        <td />
      </tr>
    </thead>
    <tbody>
      <tr v-for="(robot, index) in robots" :key="robot.path">
        <th scope="row">
          <div class="row">
            <StatusIcon :status="statusOf(robot)" />
            <div class="name" :title="robot.path">
              <strong v-if="robot.path === ownPath || /\.zip$/i.test(robot.path)">{{ robot.name }}</strong>
              <button v-else :aria-label="`Open ${robot.name}`" @click="emit('open', robot.path)">
                {{ robot.name }}
              </button>
              <p class="muted small">{{ remarkOf(robot) }}</p>
            </div>
          </div>
        </th>
        <td
          v-for="{ name, group, unit, cells: { [index]: cell } } in rows"
          :key="name"
          class="number"
          :class="{ odd: cell?.standsOut }"
        >
          <template v-if="cell">
            <span class="row value" :title="sigmaText({ sigma: cell.sigma, unit, group })"
              ><StatusIcon v-if="cell.standsOut" status="warning" />{{ valueText(cell.value, unit) }}</span
            >
            <span class="muted small">{{
              cell.sigma === null ? 'not determined' : changeText(cell.deviation, unit)
            }}</span>
          </template>
          <span v-else class="muted">–</span>
        </td>
        <td class="remove">
          <AppButton
            v-if="robot.path !== ownPath"
            kind="quiet"
            :icon="X"
            :label="`Leave ${robot.name} out`"
            @click="emit('remove', robot.path)"
          />
        </td>
      </tr>
    </tbody>
    <tfoot v-if="rows.length">
      <tr>
        <th scope="row" class="muted">Median</th>
        <td v-for="{ name, unit, median } in rows" :key="name" class="number">
          <strong>{{ valueText(median, unit) }}</strong>
        </td>
        <td />
      </tr>
    </tfoot>
  </table>
</template>

<style scoped>
.data-table tbody :is(th, td) {
  vertical-align: middle;
}
.data-table thead td {
  border: 0;
}
.name {
  min-width: 110px;
  max-width: 220px;
  overflow-wrap: anywhere;
}
.name button {
  color: var(--accent);
  font-weight: 600;
}
.name button:hover {
  text-decoration: underline;
}
.value {
  justify-content: end;
  gap: 4px;
}
.odd {
  background: var(--warn-soft);
  font-weight: 600;
}
.data-table .remove {
  width: 32px;
  padding: 0;
  text-align: right;
}
</style>
