<script setup lang="ts">
import type { ParameterResult, Unit } from '../../shared/kinematic-review';
import { changeText, valueText } from '../text/quantity';

const DOUBTS = { held: 'Held: not determined', tied: 'Tied to a held one', determined: '' };

interface Row {
  name: string;
  unit: Unit;
  free: boolean;
  initial?: number;
  solved?: ParameterResult;
}

defineProps<{ rows: readonly Row[]; withInitial?: boolean; withResult?: boolean; locked?: boolean }>();
defineEmits<{ free: [name: string, free: boolean] }>();
</script>

<template>
  <div class="scroll" tabindex="0">
    <table class="data-table" aria-label="Parameters">
      <thead>
        <tr>
          <th class="switch">Free</th>
          <th>Parameter</th>
          <th v-if="withInitial" class="number">Initial</th>
          <template v-if="withResult">
            <th class="number">Change</th>
            <th class="number">1 sigma</th>
          </template>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ name, unit, free, initial, solved } in rows" :key="name">
          <td>
            <input
              type="checkbox"
              role="switch"
              :aria-label="`Free ${name}`"
              :checked="free"
              :disabled="locked"
              @change="$emit('free', name, ($event.target as HTMLInputElement).checked)"
            />
          </td>
          <th scope="row">{{ name }}</th>
          <td v-if="withInitial" class="number muted">{{ valueText(initial ?? 0, unit) }}</td>
          <template v-if="withResult">
            <td class="number">{{ solved && changeText(solved.value - solved.initial, unit) }}</td>
            <td v-if="solved?.sigma === null" class="number doubt">{{ DOUBTS[solved.status] }}</td>
            <td v-else class="number">{{ solved && `± ${valueText(solved.sigma ?? 0, unit)}` }}</td>
          </template>
        </tr>
      </tbody>
    </table>
    <p v-if="!rows.length" class="muted">No parameter matches.</p>
  </div>
</template>
