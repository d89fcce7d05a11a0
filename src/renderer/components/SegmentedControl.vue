<script setup lang="ts" generic="Value extends string">
import { useId } from 'vue';

defineProps<{ label: string; options: readonly { value: Value; label: string; blocked?: string }[] }>();
const model = defineModel<Value>();
const name = useId();
</script>

<template>
  <div class="segments" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.value" :title="option.blocked">
      <input
        v-model="model"
        type="radio"
        :name
        :value="option.value"
        :disabled="!!option.blocked"
        :aria-description="option.blocked"
      />
      {{ option.label }}
    </label>
  </div>
</template>

<style scoped>
.segments {
  display: flex;
  gap: 2px;
  padding: 2px;
  border: 1px solid var(--line);
  border-radius: 8px;
  background: var(--page);
}
label {
  position: relative;
  flex: auto;
  padding: 3px 9px;
  border-radius: 6px;
  color: var(--muted);
  font-size: 12px;
  font-weight: 550;
  text-align: center;
  white-space: nowrap;
}
input[type='radio'] {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  opacity: 0;
  cursor: pointer;
}
label:hover {
  color: var(--text);
}
label:has(:checked) {
  background: var(--surface);
  box-shadow: 0 0 0 1px var(--line-strong);
  color: var(--text);
}
label:has(:focus-visible) {
  outline: 2px solid var(--accent);
}
label:has(:disabled) {
  opacity: 0.45;
}
input[type='radio']:disabled {
  cursor: not-allowed;
}
</style>
