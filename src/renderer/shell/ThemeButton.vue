<script setup lang="ts">
import { Moon, Sun } from '@lucide/vue';
import AppButton from '../components/AppButton.vue';
import { useTheme } from '../stores/theme';

const theme = useTheme();
</script>

<template>
  <AppButton
    kind="quiet"
    :icon="theme.dark ? Sun : Moon"
    :label="theme.dark ? 'Light theme' : 'Dark theme'"
    @click="theme.toggle"
  />
</template>
