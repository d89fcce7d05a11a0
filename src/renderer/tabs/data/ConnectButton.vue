<script setup lang="ts">
import { Plug } from '@lucide/vue';
import AppButton from '../../components/AppButton.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';

const session = useSession();
const workstation = useWorkstation();
</script>

<template>
  <AppButton v-if="!workstation.source?.live" :icon="Plug" @click="session.tab = 'robot'">Connect to a robot</AppButton>
</template>
