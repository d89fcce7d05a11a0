<script setup lang="ts">
import type { Fact } from './fact';

defineProps<{ facts: readonly Fact[] }>();
</script>

<template>
  <dl v-if="facts.length">
    <div v-for="({ label, detail, value }, index) in facts" :key="index">
      <dt class="muted">
        {{ label }}<span v-if="detail" class="clip">{{ detail }}</span>
      </dt>
      <dd>{{ value }}</dd>
    </div>
  </dl>
</template>

<style scoped>
div {
  display: flex;
  justify-content: space-between;
  gap: 16px;
  padding: 2px 0;
}
dt {
  flex: none;
  max-width: 60%;
}
dd {
  text-align: right;
}
span {
  display: block;
  font-size: 11px;
}
</style>
