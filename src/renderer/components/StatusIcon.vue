<script setup lang="ts">
import { STATUSES, type Status } from './status';

defineProps<{ status: Status }>();
</script>

<template>
  <span
    role="img"
    :aria-label="STATUSES[status].word"
    :title="STATUSES[status].word"
    :class="`tone-${STATUSES[status].tone}`"
  >
    <component :is="STATUSES[status].icon" />
  </span>
</template>

<style scoped>
span {
  display: inline-flex;
  flex: none;
  align-items: center;
  height: 1.45em;
  color: var(--tone);
}
</style>
