<script setup lang="ts">
import type { Finding } from '../../shared/result';
import StatusNote from './StatusNote.vue';

defineProps<{ findings: readonly Finding[] }>();
</script>

<template>
  <ul v-if="findings.length" class="stack" aria-label="Findings">
    <li v-for="({ severity, message, advice }, index) in findings" :key="index">
      <StatusNote :status="severity" :message :advice />
    </li>
  </ul>
</template>
