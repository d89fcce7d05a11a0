<script setup lang="ts">
import { useId } from 'vue';
import TextField from '../../components/TextField.vue';
import { useWorkstation } from '../../stores/workstation';
import { useRun } from '../calibration/run';

const LABELS = { base: 'Base frame', hand: 'Hand frame', camera: 'Camera frame', target: 'Target frame' } as const;

defineProps<{
  roles: (keyof typeof LABELS)[];
  /** They are looked up in TF, so they have no default. */
  inTf?: boolean;
}>();
const workstation = useWorkstation();
const run = useRun('hand-eye');
const list = useId();

const rename = (role: string, name: string): Promise<void> =>
  run.choose({ frames: { ...run.setup.frames, [role]: name.trim() || undefined } });
</script>

<template>
  <label v-for="role in roles" :key="role" class="row">
    <span class="grow" :class="{ muted: inTf, nested: inTf }">{{ LABELS[role] }}</span>
    <TextField
      :value="run.setup.frames?.[role] ?? ''"
      :placeholder="inTf ? 'Choose or type' : role"
      :list
      @commit="rename(role, $event)"
    />
  </label>
  <datalist :id="list">
    <option v-for="{ name } in workstation.source?.frames" :key="name" :value="name" />
  </datalist>
</template>

<style scoped>
input {
  width: 62%;
}
.nested {
  padding-left: 12px;
}
</style>
