<script setup lang="ts">
import { STATUSES, type Status } from './status';

defineProps<{ status: Status }>();
</script>

<template>
  <span class="badge" :class="`tone-${STATUSES[status].tone}`">
    <component :is="STATUSES[status].icon" />
    <slot>{{ STATUSES[status].word }}</slot>
  </span>
</template>

<style scoped>
.badge {
  display: inline-flex;
  flex: none;
  align-items: center;
  gap: 5px;
  height: 22px;
  padding: 0 9px 0 6px;
  border-radius: 11px;
  background: var(--tone-soft);
  color: var(--tone);
  font-size: 12px;
  font-weight: 600;
  white-space: nowrap;
}
.badge svg {
  width: 14px;
  height: 14px;
}
</style>
