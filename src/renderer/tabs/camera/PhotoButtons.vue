<script setup lang="ts">
import { Columns2, Images } from '@lucide/vue';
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
    :icon="Images"
    :blocked="workstation.busy"
    @click="call('camera.openPhotos', { stereo: false })"
    >Open photos…</AppButton
  >
  <AppButton
    :class="{ grow: !primary }"
    :icon="Columns2"
    :blocked="workstation.busy"
    @click="call('camera.openPhotos', { stereo: true })"
    >Left and right…</AppButton
  >
</template>
