<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { computed } from 'vue';
import { fromRows } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';
import type { Rival, Transform } from '../../../shared/result';
import AppButton from '../../components/AppButton.vue';
import { useWorkstation } from '../../stores/workstation';
import { describeChange } from '../../text/pose';
import { captureIdsOf, useRun } from '../calibration/run';
import { awaitsPick, withGuess } from './guess';
import { placeOnRobot } from './place';

const props = defineProps<{ result: StoredResult }>();
/** The rival in the 3D view; -1 for the result itself. */
const shown = defineModel<number>({ required: true });
const workstation = useWorkstation();
const run = useRun('align');

const rivals = computed(() => props.result.rivals ?? []);

const answers = computed(() =>
  props.result.transforms.filter(({ child }) => rivals.value.some((rival) => rival.child === child)),
);

/** All fit the room, so what tells them apart is where they put the lidar on the robot. */
function describe(option: Rival | Transform): string {
  const answer = answers.value.find(({ child }) => child === option.child);
  const place = placeOnRobot(option, run.review);
  const away = answer && answer !== option && describeChange(fromRows(answer.matrix), fromRows(option.matrix));
  return [props.result.sensors.length > 2 && option.child, place, away && `${away} from this result`]
    .filter(Boolean)
    .join(' · ');
}

async function pick(): Promise<void> {
  const picked = shown.value < 0 ? answers.value : [rivals.value[shown.value]];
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
      ><input v-model="shown" type="radio" name="rival" :value="-1" />
      <div class="grow">
        This result
        <p v-for="answer in answers" :key="answer.child" class="muted small">{{ describe(answer) }}</p>
      </div></label
    >
    <label v-for="(rival, index) in rivals" :key="index" class="row">
      <input v-model="shown" type="radio" name="rival" :value="index" />
      <div class="grow">
        Rival {{ index + 1 }}
        <p class="muted small">{{ describe(rival) }}</p>
      </div></label
    >
    <AppButton
      :kind="shown >= 0 || awaitsPick(result) ? 'primary' : undefined"
      :icon="Crosshair"
      :blocked="shown < 0 && !result.transforms.length ? 'Select a pose first.' : workstation.busy"
      @click="pick"
      >Solve again from this pose</AppButton
    >
  </section>
</template>
