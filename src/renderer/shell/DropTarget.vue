<script setup lang="ts">
import { FileInput } from '@lucide/vue';
import { ref } from 'vue';
import { openDropped } from '../bridge';

const hovering = ref(false);

async function drop({ dataTransfer }: DragEvent): Promise<void> {
  hovering.value = false;
  if (dataTransfer?.files.length) await openDropped([...dataTransfer.files]);
}
</script>

<template>
  <div
    class="window"
    @dragenter="hovering = !!$event.dataTransfer?.types.includes('Files')"
    @dragover.prevent
    @drop.prevent="drop"
  >
    <slot />
    <div v-if="hovering" class="veil" @dragleave="hovering = false">
      <p class="row"><FileInput />Drop a recording, cloud files, a URDF or a project</p>
    </div>
  </div>
</template>

<style scoped>
.window {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.veil {
  position: fixed;
  z-index: 40;
  inset: 0;
  display: grid;
  place-items: center;
  outline: 2px dashed var(--accent);
  outline-offset: -16px;
  background: color-mix(in srgb, var(--accent-soft) 92%, transparent);
  color: var(--accent);
  font-size: 16px;
  font-weight: 600;
}
.veil p {
  pointer-events: none;
}
</style>
