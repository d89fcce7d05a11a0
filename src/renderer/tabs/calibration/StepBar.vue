<script setup lang="ts">
import { Check } from '@lucide/vue';
import { computed } from 'vue';
import { CALIBRATIONS, type CalibrationName } from '../../../shared/calibrations';
import AppButton from '../../components/AppButton.vue';
import { useSession } from '../../stores/session';
import { STEPS, useRun, type Step } from './run';

const props = defineProps<{ name: CalibrationName }>();
const session = useSession();
const run = useRun(props.name);

const blocked = computed<Partial<Record<Step, string>>>(() => ({
  Solve: session.project.captures.length ? undefined : 'Take a capture first.',
  Review: run.result ? undefined : 'Solve first.',
}));
const done = computed<Partial<Record<Step, boolean>>>(() => ({
  Check: run.readsSource ? !!run.report && !run.obstacle : true,
  Capture: run.captureIds.length > 0,
  Solve: !!run.result,
}));
</script>

<template>
  <div class="row page-head">
    <h1>{{ CALIBRATIONS[name].title }}</h1>
    <ol class="row grow" aria-label="Steps">
      <li v-for="(step, index) in STEPS" :key="step" class="row">
        <AppButton
          kind="quiet"
          :aria-current="step === run.step ? 'step' : undefined"
          :blocked="blocked[step]"
          @click="run.step = step"
        >
          <span class="dot" aria-hidden="true"
            ><Check v-if="done[step] && index < STEPS.indexOf(run.step)" /><template v-else>{{
              index + 1
            }}</template></span
          >
          {{ step }}
        </AppButton>
      </li>
    </ol>
    <slot />
  </div>
</template>

<style scoped>
h1 {
  min-width: 84px;
}
ol,
li {
  gap: 4px;
}
li + li::before {
  width: 36px;
  border-top: 1px solid var(--line-strong);
  content: '';
}
.dot {
  display: grid;
  place-items: center;
  width: 20px;
  height: 20px;
  border: 1px solid var(--line-strong);
  border-radius: 50%;
  font-size: 11px;
  line-height: 1;
}
.dot:has(svg) {
  border: 0;
  background: var(--accent-soft);
  color: var(--accent);
}
.dot svg {
  width: 12px;
  height: 12px;
  stroke-width: 3;
}
li :deep(.button[aria-current]) {
  color: var(--text);
  font-weight: 650;
}
[aria-current] .dot {
  border: 0;
  background: var(--accent-fill);
  color: white;
}
</style>
