<script setup lang="ts">
import { Database, Plug } from '@lucide/vue';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import SourceButtons from './SourceButtons.vue';

const session = useSession();
const workstation = useWorkstation();
</script>

<template>
  <EmptyState
    :icon="Database"
    :title="workstation.sourceProblem ? 'The last data is not open' : 'Open a recording to begin'"
    :text="
      workstation.sourceProblem ??
      'An MCAP, db3 or ROS 1 bag, a rosbag2 folder, or one PCD, PLY or KITTI file for each lidar. You can also drop them on this window.'
    "
  >
    <SourceButtons primary />
    <AppButton :icon="Plug" @click="session.tab = 'robot'">Connect to a robot</AppButton>
    <slot />
  </EmptyState>
</template>
