<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; title: string; text: string }>();
</script>

<template>
  <section class="card empty">
    <span class="emblem"><component :is="icon" /></span>
    <h2>{{ title }}</h2>
    <p class="muted">{{ text }}</p>
    <div class="row"><slot /></div>
    <slot name="more" />
  </section>
</template>

<style scoped>
.empty {
  display: flex;
  flex: 1;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 6px;
  padding: 24px;
  text-align: center;
}
.emblem {
  display: grid;
  place-items: center;
  width: 52px;
  height: 52px;
  margin-bottom: 8px;
  border-radius: 14px;
  background: var(--accent-soft);
  color: var(--accent);
}
.emblem svg {
  width: 24px;
  height: 24px;
}
h2 {
  font-size: 16px;
}
p {
  max-width: 420px;
  margin-bottom: 10px;
  text-wrap: balance;
}
.row {
  flex-wrap: wrap;
  justify-content: center;
}
</style>
