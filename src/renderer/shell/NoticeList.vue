<script setup lang="ts">
import { X } from '@lucide/vue';
import AppButton from '../components/AppButton.vue';
import StatusNote from '../components/StatusNote.vue';
import { useNotices } from '../stores/notices';

const notices = useNotices();
</script>

<template>
  <div class="stack notices">
    <StatusNote v-for="message in notices.messages" :key="message" role="alert" class="notice" status="error" :message>
      <AppButton kind="quiet" :icon="X" label="Dismiss" @click="notices.dismiss(message)" />
    </StatusNote>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 20;
  bottom: 48px;
  left: 50%;
  width: min(560px, 90vw);
  translate: -50%;
}
.notices .notice {
  padding: 12px;
  border: 1px solid var(--bad);
  box-shadow: var(--shadow);
}
.notice :deep(.button) {
  margin: -4px;
}
</style>
