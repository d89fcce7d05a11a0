<script setup lang="ts">
import type { Component } from 'vue';
import { useWorkstation } from '../stores/workstation';
import AppButton from './AppButton.vue';

defineProps<{
  ways: readonly { label: string; icon: Component; open(): unknown }[];
  /** The first is the next thing to do. Otherwise they share a panel's width. */
  primary?: boolean;
}>();
const workstation = useWorkstation();
</script>

<template>
  <AppButton
    v-for="({ label, icon, open }, index) in ways"
    :key="label"
    :kind="primary && index === 0 ? 'primary' : undefined"
    :class="{ grow: !primary }"
    :icon
    :blocked="workstation.busy"
    @click="open()"
    >{{ label }}</AppButton
  >
</template>
