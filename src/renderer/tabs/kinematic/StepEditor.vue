<script setup lang="ts">
import { Copy, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { inNameOrder, sensorIdsOf, type Step } from '../../../shared/kinematic-config';
import AppButton from '../../components/AppButton.vue';
import TextField from '../../components/TextField.vue';
import { counted } from '../../text/units';
import { useRun } from '../calibration/run';
import { toggled, useBench } from './state';

const run = useRun('kinematic');
const bench = useBench();
const step = computed(() => bench.steps.at(bench.stepAt));
const sensors = computed(() => (run.setup.config ? sensorIdsOf(run.setup.config.geometry) : []));

/** Steps that share a file name would overwrite each other's files. */
function copyOf(original: Step, steps: readonly Step[], count = 1): Step {
  const ending = count > 1 ? String(count) : '';
  const [name, output] = [`${original.name} (copy${ending && ` ${ending}`})`, `${original.output}_copy${ending}`];
  const isTaken = steps.some((other) => other.name === name || other.output === output);
  return isTaken ? copyOf(original, steps, count + 1) : { ...original, name, output };
}

async function duplicate(): Promise<void> {
  if (!step.value) return;
  const copy = copyOf(step.value, bench.steps);
  const next = inNameOrder([...bench.steps, copy]);
  await bench.setSteps(next);
  bench.stepAt = next.indexOf(copy);
}

function useSensor(id: string, event: Event): Promise<void> {
  const { checked } = event.target as HTMLInputElement;
  return bench.changeStep(({ sensors: used }) => ({ sensors: toggled(used, [id], checked) }));
}
</script>

<template>
  <div class="row tools">
    <span class="muted small clip">Steps run in the order of their names.</span>
    <AppButton kind="quiet" :icon="Copy" label="Duplicate the step" @click="duplicate" />
    <AppButton
      kind="quiet"
      :icon="Trash2"
      label="Remove the step"
      :blocked="bench.steps.length > 1 ? undefined : 'There must be one step.'"
      @click="bench.setSteps(bench.steps.toSpliced(bench.stepAt, 1))"
    />
  </div>
  <div v-if="step" class="editor">
    <ol class="scroll" aria-label="Calibration steps">
      <li v-for="({ name }, at) in bench.steps" :key="at">
        <button class="clip" :title="name" :aria-current="at === bench.stepAt" @click="bench.stepAt = at">
          {{ name }}
        </button>
      </li>
    </ol>
    <div class="scroll stack form">
      <div class="row">
        <label class="row grow muted"
          >Name<TextField class="grow" :value="step.name" @commit="bench.changeStep(() => ({ name: $event }))"
        /></label>
        <label class="row muted"
          >Files<TextField class="files" :value="step.output" @commit="bench.changeStep(() => ({ output: $event }))"
        /></label>
      </div>
      <div class="row">
        <label class="row grow">
          <input
            type="checkbox"
            :checked="step.useCov"
            @change="bench.changeStep(({ useCov }) => ({ useCov: !useCov }))"
          />
          Weigh by the stated noise (use_cov)
        </label>
        <AppButton @click="bench.pane = 'Parameters'">{{ counted(step.free.length, 'free parameter') }}…</AppButton>
      </div>
      <div class="sensors" role="group" aria-label="Sensors of the step">
        <label v-for="id in sensors" :key="id" class="row">
          <input type="checkbox" :checked="step.sensors.includes(id)" @change="useSensor(id, $event)" />
          <span class="clip" :title="id">{{ id }}</span>
        </label>
      </div>
    </div>
  </div>
</template>

<style scoped>
.editor {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 2fr) minmax(0, 3.4fr);
  gap: 14px;
  min-height: 0;
  padding-top: 4px;
}
li button {
  display: block;
  width: 100%;
  padding: 6px 8px;
  border-radius: 6px;
  outline-offset: -2px;
}
li button:hover {
  background: var(--hover);
}
li button[aria-current='true'] {
  background: var(--accent-soft);
  font-weight: 600;
}
.form {
  padding: 3px;
}
.form input[type='text'] {
  color: var(--text);
}
.files {
  width: 130px;
}
.sensors {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(145px, 1fr));
  gap: 6px 8px;
}
</style>
