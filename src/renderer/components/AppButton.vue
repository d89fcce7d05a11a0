<script setup lang="ts">
import { TooltipContent, TooltipPortal, TooltipRoot, TooltipTrigger } from 'reka-ui';
import type { Component } from 'vue';

defineOptions({ inheritAttrs: false });
const props = defineProps<{
  kind?: 'primary' | 'quiet';
  icon?: Component;
  /** Names a button that shows only an icon. */
  label?: string;
  /** Why the button cannot be used now. It stays focusable, so that the keyboard can reach the reason. */
  blocked?: string;
}>();
const emit = defineEmits<{ click: [] }>();

function press(): void {
  if (!props.blocked) emit('click');
}
</script>

<template>
  <TooltipRoot :disabled="!blocked && !label" disable-closing-trigger>
    <TooltipTrigger
      v-bind="$attrs"
      type="button"
      class="button"
      :class="[kind, { square: label }]"
      :aria-label="label"
      :aria-disabled="!!blocked"
      :aria-description="blocked"
      @click="press"
    >
      <component :is="icon" v-if="icon" />
      <slot />
    </TooltipTrigger>
    <TooltipPortal v-if="blocked || label">
      <TooltipContent class="popup tooltip" :side-offset="6" :collision-padding="8">{{
        blocked ?? label
      }}</TooltipContent>
    </TooltipPortal>
  </TooltipRoot>
</template>

<style>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: 32px;
  padding: 0 12px;
  border: 1px solid var(--line-strong);
  border-radius: 7px;
  background: var(--surface);
  font-weight: 550;
  white-space: nowrap;
}
.button:hover {
  background: var(--hover);
}
.button.grow {
  flex: 1;
}
.button.primary {
  border-color: transparent;
  background: var(--accent-fill);
  color: white;
}
.button.primary:hover {
  background: var(--accent-fill-hover);
}
.button.quiet {
  height: 28px;
  padding: 0 8px;
  border-color: transparent;
  color: var(--muted);
}
.button.quiet:not(:hover) {
  background: none;
}
.button.square {
  aspect-ratio: 1;
  padding: 0;
}
.button[aria-disabled='true'] {
  opacity: 0.45;
  cursor: not-allowed;
}
</style>
