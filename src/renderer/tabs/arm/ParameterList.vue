<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ArmProposal } from '../../../shared/arm-review';
import type { StoredResult } from '../../../shared/project';
import FreeParameters from '../../components/FreeParameters.vue';
import { useRun } from '../calibration/run';
import { useBench } from './state';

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
      free: !hold.includes(each.name) && (each.free || solved.has(each.name) || free.includes(each.name)),
    }))
    .filter((row) => all.value || row.free || hold.includes(row.name))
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
  <label class="row small tools"><input v-model="all" type="checkbox" />Show all that could be solved for</label>
  <FreeParameters :rows :with-result="!!result" @free="setFree" />
</template>
