<script setup lang="ts">
import { Database } from '@lucide/vue';
import { computed } from 'vue';
import EmptyState from '../../components/EmptyState.vue';
import { useWorkstation } from '../../stores/workstation';
import type { Guide } from '../tab';
import ConnectButton from './ConnectButton.vue';
import SourceButtons from './SourceButtons.vue';

/** With a guide, it says what the data is wanted for. */
const props = defineProps<{ guide?: Guide }>();
const workstation = useWorkstation();
const wanted = computed(() => {
  const takesClouds = !props.guide || ['align', 'floor'].includes(props.guide.name);
  const clouds = takesClouds ? ', or one PCD, PLY or KITTI file for each lidar' : '';
  return `Open or drop an MCAP, db3 or ROS 1 bag, or a rosbag2 folder${clouds}.`;
});
</script>

<template>
  <EmptyState
    :icon="Database"
    :title="workstation.sourceProblem ? 'The last data is not open' : 'Open a recording to begin'"
    :text="workstation.sourceProblem ?? guide?.purpose ?? wanted"
  >
    <SourceButtons primary />
    <ConnectButton />
    <slot />
    <template v-if="guide && !workstation.sourceProblem" #more
      ><p class="muted small formats">{{ wanted }}</p></template
    >
  </EmptyState>
</template>

<style scoped>
.formats {
  margin-top: 10px;
}
</style>
