<script setup lang="ts">
import { FileInput, FolderOpen } from '@lucide/vue';
import { call } from '../../bridge';
import OpenButtons from '../../components/OpenButtons.vue';

const WAYS = [
  { label: 'Open files…', icon: FileInput, open: () => call('source.choose', { folder: false }) },
  { label: 'Open bag folder…', icon: FolderOpen, open: () => call('source.choose', { folder: true }) },
];
</script>

<template><OpenButtons :ways="WAYS" /></template>
