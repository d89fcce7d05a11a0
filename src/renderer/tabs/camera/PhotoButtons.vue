<script setup lang="ts">
import { Columns2, Images } from '@lucide/vue';
import { call } from '../../bridge';
import OpenButtons from '../../components/OpenButtons.vue';

const WAYS = [
  { label: 'Open photos…', icon: Images, open: () => call('camera.openPhotos', { stereo: false }) },
  { label: 'Left and right…', icon: Columns2, open: () => call('camera.openPhotos', { stereo: true }) },
];
</script>

<template><OpenButtons :ways="WAYS" /></template>
