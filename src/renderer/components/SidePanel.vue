<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue';

defineProps<{ title: string; hint?: string; blocked?: string }>();
const panel = useTemplateRef('panel');

// The button that led here has gone with the panel before, and would leave the keyboard nowhere.
onMounted(() => document.activeElement === document.body && panel.value?.focus());
</script>

<template>
  <section ref="panel" tabindex="-1" class="card panel" :aria-label="title">
    <header>
      <div class="row">
        <h2 class="grow clip" :title>{{ title }}</h2>
        <slot name="badge" />
      </div>
      <p v-if="hint" class="muted">{{ hint }}</p>
    </header>
    <div class="body" tabindex="0"><slot /></div>
    <footer v-if="$slots.actions" class="stack">
      <p v-if="blocked" class="muted small">{{ blocked }}</p>
      <div class="row"><slot name="actions" /></div>
    </footer>
  </section>
</template>

<style scoped>
.panel {
  outline: 0;
  display: flex;
  flex-direction: column;
  min-height: 0;
}
header,
footer {
  padding: 12px 14px;
}
header {
  display: grid;
  gap: 2px;
  border-bottom: 1px solid var(--line);
}
.body {
  position: relative;
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 14px;
  padding: 14px;
  overflow-y: auto;
  outline-offset: -2px;
}
footer {
  border-top: 1px solid var(--line);
}
</style>
