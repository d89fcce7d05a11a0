<script setup lang="ts">
import { Printer } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import { DEFAULT_TARGET, DICTIONARIES, targetProblem, type Target } from '../../shared/target';
import { call } from '../bridge';
import { parseNumber } from '../text/units';
import AppButton from './AppButton.vue';
import SegmentedControl from './SegmentedControl.vue';
import TextField from './TextField.vue';

const KINDS = [
  { value: 'chessboard', label: 'Chessboard' },
  { value: 'charuco', label: 'ChArUco' },
  { value: 'aruco', label: 'Marker' },
] as const;
const USUAL: Record<Target['kind'], Target> = {
  chessboard: DEFAULT_TARGET,
  charuco: { kind: 'charuco', columns: 10, rows: 7, squareM: 0.025, markerM: 0.018, dictionary: 'DICT_6X6_250' },
  aruco: { kind: 'aruco', id: 0, sizeM: 0.1, dictionary: 'DICT_6X6_250' },
};
/** Keys that end in M are shown in millimetres. */
const LABELS: Record<Target['kind'], Record<string, string>> = {
  chessboard: { columns: 'Inner corners across', rows: 'Inner corners down', squareM: 'Side of a square' },
  charuco: {
    columns: 'Squares across',
    rows: 'Squares down',
    squareM: 'Side of a square',
    markerM: 'Side of a marker',
  },
  aruco: { id: 'Marker id', sizeM: 'Side of the black square' },
};

const props = defineProps<{ boardsOnly?: boolean }>();
const target = defineModel<Target>({ required: true });
/** What has been typed. It becomes the target only while such a target can exist. */
const draft = shallowRef(target.value);
const printed = ref<string>();
watch(
  () => JSON.stringify(target.value),
  () => (draft.value = target.value),
);

const fields = computed(() =>
  Object.entries(draft.value).flatMap(([key, value]) => {
    const [label, isLength] = [LABELS[draft.value.kind][key], key.endsWith('M')];
    const shown = Number((Number(value) * (isLength ? 1000 : 1)).toFixed(4));
    return label ? { key, label, isLength, shown, valid: (isLength ? Number.isFinite : Number.isInteger)(shown) } : [];
  }),
);
const problem = computed(() => {
  const wrong = fields.value.find(({ valid }) => !valid);
  return wrong ? `${wrong.label} must be a ${wrong.isLength ? '' : 'whole '}number.` : targetProblem(draft.value);
});

function edit(next: Target): void {
  draft.value = next;
  printed.value = undefined;
  if (!problem.value) target.value = next;
}
const set = (key: string, value: number | string): void => edit({ ...draft.value, [key]: value });

async function print(): Promise<void> {
  printed.value = await call('camera.printBoard', { target: target.value });
}
</script>

<template>
  <section class="stack">
    <div class="row">
      <h3 class="grow">Target</h3>
      <AppButton kind="quiet" :icon="Printer" :blocked="problem" @click="print">Save as PDF…</AppButton>
    </div>
    <SegmentedControl
      label="Kind of target"
      :options="KINDS.slice(0, props.boardsOnly ? 2 : 3)"
      :model-value="draft.kind"
      @update:model-value="$event && edit(USUAL[$event])"
    />
    <label v-for="{ key, label, isLength, shown, valid } in fields" :key="draft.kind + key" class="row">
      <span class="grow">{{ label }}</span>
      <span v-if="isLength" class="muted">mm</span>
      <TextField
        class="number"
        inputmode="decimal"
        :value="Number.isNaN(shown) ? '' : shown"
        :aria-invalid="!valid"
        @commit="set(key, Number(parseNumber($event) ?? NaN) / (isLength ? 1000 : 1))"
      />
    </label>
    <label v-if="draft.kind !== 'chessboard'" class="row">
      <span class="grow">Dictionary</span>
      <select :value="draft.dictionary" @change="set('dictionary', ($event.target as HTMLSelectElement).value)">
        <option v-for="name in DICTIONARIES" :key="name">{{ name }}</option>
      </select>
    </label>
    <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
    <p v-else-if="printed" class="muted small" role="status">{{ printed }}</p>
  </section>
</template>

<style scoped>
input {
  width: 72px;
}
</style>
