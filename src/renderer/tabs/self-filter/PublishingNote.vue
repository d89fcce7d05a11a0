<script setup lang="ts">
import type { PublishingView } from '../../../shared/ipc/body';
import StatusNote from '../../components/StatusNote.vue';
import { counted } from '../../text/units';

defineProps<{ view?: PublishingView }>();
</script>

<template>
  <StatusNote
    v-if="view"
    :status="view.problem ? 'warning' : 'good'"
    :message="view.problem ?? `Publishing: ${counted(view.scans, 'scan')} so far.`"
    :advice="view.topics.join(', ')"
  />
</template>
