<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { computed } from 'vue';
import { fromRows } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';
import type { Rival } from '../../../shared/result';
import AppButton from '../../components/AppButton.vue';
import { useWorkstation } from '../../stores/workstation';
import { describeChange } from '../../text/pose';
import { captureIdsOf, useRun } from '../calibration/run';
import { withGuess } from './guess';
import { placeOnRobot } from './place';

const props = defineProps<{ result: StoredResult }>();
/** The rival in the 3D view; -1 for the result itself. */
const shown = defineModel<number>({ required: true });
const workstation = useWorkstation();
const run = useRun('align');

const rivals = computed(() => props.result.rivals ?? []);
const answerFor = ({ child }: Rival): Rival['matrix'] | undefined =>
  props.result.transforms.find((each) => each.child === child)?.matrix;

/** Both fit the room, so what tells them apart is where they put the lidar on the robot. */
function describe(rival: Rival): string {
  const answer = answerFor(rival);
  const change = answer && `${describeChange(fromRows(answer), fromRows(rival.matrix))} from this result`;
  return `${rival.child}: ${[placeOnRobot(rival, run.review), change].filter(Boolean).join('; ') || 'another pose'}`;
}

async function pick(): Promise<void> {
  const picked =
    shown.value < 0
      ? props.result.transforms.filter(({ child }) => rivals.value.some((rival) => rival.child === child))
      : [rivals.value[shown.value]];
  let { poses } = run.setup;
  for (const { child, matrix } of picked) {
    const sensor = props.result.sensors.find(({ frame }) => frame === child) ?? { topic: child, frame: child };
    poses = withGuess({ poses }, sensor, fromRows(matrix));
  }
  await run.choose({ topics: props.result.sensors.map(({ topic }) => topic), poses });
  await run.solve(captureIdsOf(props.result));
}
</script>

<template>
  <section v-if="rivals.length" class="stack inset" role="radiogroup" aria-label="Poses that fit alike">
    <strong>Which pose matches the robot?</strong>
    <label v-if="result.transforms.length" class="row"
      ><input v-model="shown" type="radio" name="rival" :value="-1" />This result</label
    >
    <label v-for="(rival, index) in rivals" :key="index" class="row">
      <input v-model="shown" type="radio" name="rival" :value="index" />
      <div class="grow">
        Rival {{ index + 1 }}
        <p class="muted small">{{ describe(rival) }}</p>
      </div></label
    >
    <AppButton
      :icon="Crosshair"
      :blocked="shown < 0 && !result.transforms.length ? 'Select a pose first.' : workstation.busy"
      @click="pick"
      >Solve again from this pose</AppButton
    >
  </section>
</template>
