<script setup lang="ts">
import icon from '../assets/icon.svg?no-inline';

defineProps<{ size: number }>();
</script>

<template>
  <img :src="icon" alt="" :width="size" :height="size" />
</template>
