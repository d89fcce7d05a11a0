<script setup lang="ts">
import type { FrameView } from '../../../shared/ipc/source';

defineProps<{ frames: FrameView[] }>();

const LINKS = { static: 'static', moving: 'moving', urdf: 'from URDF' };
/** An arm is a chain of dozens of links; deeper ones would leave no room for their names. */
const DEEPEST_INDENT = 14;
</script>

<template>
  <section class="stack">
    <h3>Frame tree</h3>
    <ul v-if="frames.length" aria-label="Frame tree">
      <li v-for="{ name, depth, link } in frames" :key="name" class="row" :aria-level="depth + 1">
        <span class="guides" :style="{ width: `${Math.min(depth, DEEPEST_INDENT) * 12}px` }" />
        <span class="clip grow" :title="name">{{ name }}</span>
        <span class="muted small">{{ link ? LINKS[link] : 'root' }}</span>
      </li>
    </ul>
    <p v-else class="muted">This data has no transforms, so each cloud is drawn in its own frame.</p>
  </section>
</template>

<style scoped>
li {
  gap: 2px;
  height: 22px;
}
.guides {
  flex: none;
  height: 100%;
  background: repeating-linear-gradient(to right, transparent 0 3px, var(--line) 3px 4px, transparent 4px 12px);
}
</style>
