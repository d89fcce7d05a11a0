<script setup lang="ts">
import { computed, ref } from 'vue';
import { parseXacroArgument } from '../../../shared/robot/xacro-argument';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';

const workstation = useWorkstation();
const text = useSession().keep('xacro arguments', () => ref(''));
const lines = computed(() => text.value.split('\n').flatMap((line) => line.trim() || []));
const problem = computed(() => {
  const wrong = lines.value.find((line) => !parseXacroArgument(line));
  return wrong && `Write "${wrong}" as name:=value.`;
});

const choose = (): Promise<unknown> =>
  call('source.importXacro', {
    args: Object.fromEntries(lines.value.map(parseXacroArgument).filter((pair) => pair !== undefined)),
  });
</script>

<template>
  <details>
    <summary>A xacro with arguments</summary>
    <div class="stack">
      <textarea
        v-model="text"
        rows="3"
        aria-label="Arguments, one on each line"
        placeholder="tool:=gripper"
        spellcheck="false"
      />
      <AppButton :blocked="workstation.busy || problem" @click="choose">Choose the xacro…</AppButton>
    </div>
  </details>
</template>

<style scoped>
textarea {
  padding: 6px 8px;
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--surface);
  color: inherit;
  font: inherit;
  resize: vertical;
}
</style>
