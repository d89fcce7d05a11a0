<script setup lang="ts">
import { computed } from 'vue';
import { snapshotContent } from '../../scene/placement';
import SceneView from '../../scene/SceneView.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';

const workstation = useWorkstation();
const { playback } = useSession();
const content = computed(() => snapshotContent(playback.snapshot));
</script>

<template>
  <SceneView
    :content
    :colour-modes="['height', 'sensor']"
    :subject="String(workstation.source?.serial)"
    :placeholder="playback.snapshot ? 'No point cloud to show' : 'Reading…'"
  />
</template>
