<script setup lang="ts">
import { STATUSES, type Status } from './status';
import StatusIcon from './StatusIcon.vue';

defineProps<{ status: Status; message: string; advice?: string }>();
</script>

<template>
  <div class="note" :class="`tone-${STATUSES[status].tone}`">
    <StatusIcon :status />
    <div class="grow">
      <p class="message">{{ message }}</p>
      <p v-if="advice" class="muted small">{{ advice }}</p>
    </div>
    <slot />
  </div>
</template>

<style scoped>
.note {
  display: flex;
  gap: 8px;
  padding: 8px 10px;
  border-radius: 8px;
  background: var(--tone-soft);
}
.message {
  font-weight: 500;
}
.small {
  margin-top: 2px;
}
</style>
