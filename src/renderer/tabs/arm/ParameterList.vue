<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ArmProposal } from '../../../shared/arm-review';
import type { StoredResult } from '../../../shared/project';
import { useRun } from '../calibration/run';
import { shown } from '../kinematic/fits';
import { useBench } from './state';

const DOUBTS = { held: 'Held: not determined', tied: 'Tied to a held one', determined: '' };
/** The robot's own come first. */
const ORDER = ['offset', 'gearing', 'backlash', 'sensor', 'lens', 'link', 'target'];

const props = defineProps<{ proposal: ArmProposal; result?: StoredResult }>();
const run = useRun('arm');
const bench = useBench();
const all = ref(false);

const rows = computed(() => {
  const { free = [], hold = [] } = run.setup;
  const solved = new Map(props.result?.parameters?.map((parameter) => [parameter.name, parameter]));
  return props.proposal.parameters
    .map((each) => ({
      ...each,
      solved: solved.get(each.name),
      on: !hold.includes(each.name) && (each.free || solved.has(each.name) || free.includes(each.name)),
    }))
    .filter(({ name, on }) => all.value || on || hold.includes(name))
    .sort((a, b) => ORDER.indexOf(a.family) - ORDER.indexOf(b.family));
});

function setFree(name: string, on: boolean): Promise<void> {
  return bench.change(({ free = [], hold = [] }) => {
    const [wasFreed, wasHeld] = [free.includes(name), hold.includes(name)];
    const without = (names: string[]): string[] => names.filter((each) => each !== name);
    return {
      free: on && !wasHeld ? [...free, name] : without(free),
      hold: !on && !wasFreed ? [...hold, name] : without(hold),
    };
  });
}
</script>

<template>
  <label class="row small all"><input v-model="all" type="checkbox" />Show all that could be solved for</label>
  <div class="scroll" tabindex="0">
    <table class="data-table" aria-label="Parameters">
      <thead>
        <tr>
          <th class="switch">Free</th>
          <th>Parameter</th>
          <template v-if="result">
            <th class="number">Change</th>
            <th class="number">1 sigma</th>
          </template>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ name, unit, on, solved } in rows" :key="name">
          <td>
            <input
              type="checkbox"
              role="switch"
              :aria-label="`Free ${name}`"
              :checked="on"
              @change="setFree(name, !on)"
            />
          </td>
          <th scope="row">{{ name }}</th>
          <template v-if="result">
            <td class="number">{{ solved && shown(solved.value - solved.initial, unit) }}</td>
            <td v-if="solved?.sigma === null" class="number doubt">{{ DOUBTS[solved.status] }}</td>
            <td v-else class="number">{{ solved && `± ${shown(solved.sigma ?? 0, unit)}` }}</td>
          </template>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.all {
  position: absolute;
  top: 16px;
  right: 14px;
}
</style>
