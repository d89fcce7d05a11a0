<script setup lang="ts">
import { FileInput, FolderOpen } from '@lucide/vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import { useWorkstation } from '../../stores/workstation';

defineProps<{ primary?: boolean }>();
const workstation = useWorkstation();
</script>

<template>
  <AppButton
    :kind="primary ? 'primary' : undefined"
    :class="{ grow: !primary }"
    :icon="FileInput"
    :blocked="workstation.busy"
    @click="call('source.choose', { folder: false })"
    >Open files…</AppButton
  >
  <AppButton
    :class="{ grow: !primary }"
    :icon="FolderOpen"
    :blocked="workstation.busy"
    @click="call('source.choose', { folder: true })"
    >Open bag folder…</AppButton
  >
</template>
