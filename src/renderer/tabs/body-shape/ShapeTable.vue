<script setup lang="ts">
import { summariesOf, type ShapeName } from '../../../shared/body-shape/model';
import type { StoredResult } from '../../../shared/project';
import AppButton from '../../components/AppButton.vue';
import { useWorkstation } from '../../stores/workstation';
import { millimetres } from '../../text/units';
import { captureIdsOf, useRun } from '../calibration/run';

const props = defineProps<{ result: StoredResult }>();
const drawn = defineModel<ShapeName>({ required: true });
const workstation = useWorkstation();
const run = useRun('body-shape');

async function solveWithDrawn(): Promise<void> {
  await run.setSettings({ ...run.state.settings, shape: drawn.value });
  await run.solve(captureIdsOf(props.result));
}
</script>

<template>
  <section v-if="summariesOf(result).length" class="stack">
    <table class="data-table small" aria-label="Shapes compared">
      <thead>
        <tr>
          <th>Shape</th>
          <th class="number">Area, m²</th>
          <th class="number">Uncovered</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ shape, meanAreaM2, uncoveredM } in summariesOf(result)" :key="shape">
          <td>
            <label class="row"
              ><input v-model="drawn" type="radio" name="shape" :value="shape" /><component
                :is="shape === result.metrics.shape ? 'strong' : 'span'"
                >{{ shape }}</component
              ></label
            >
          </td>
          <td class="number">{{ meanAreaM2.toFixed(3) }}</td>
          <td class="number" :class="{ problem: uncoveredM > 0 }">
            {{ uncoveredM > 0 ? millimetres(uncoveredM, uncoveredM < 0.01 ? 1 : 0) : 'none' }}
          </td>
        </tr>
      </tbody>
    </table>
    <AppButton v-if="drawn !== result.metrics.shape" :blocked="workstation.busy" @click="solveWithDrawn"
      >Use {{ drawn }} instead</AppButton
    >
  </section>
</template>
