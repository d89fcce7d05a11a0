<script setup lang="ts">
import { FileInput } from '@lucide/vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import { useWorkstation } from '../../stores/workstation';
import { useCollecting } from './collecting';

const workstation = useWorkstation();
const collecting = useCollecting();

const open = async (): Promise<void> => collecting.take((await call('radar.openPairs')).id);
</script>

<template>
  <AppButton :icon="FileInput" :blocked="workstation.busy" @click="open">Solve from a pair file…</AppButton>
</template>
