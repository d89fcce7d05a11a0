<script setup lang="ts" generic="Pane extends string">
import SegmentedControl from './SegmentedControl.vue';

defineProps<{ panes: readonly Pane[]; tall?: boolean }>();
const pane = defineModel<Pane>({ required: true });
</script>

<template>
  <section class="card tables" :class="{ tall }" aria-label="Tables">
    <div class="row">
      <SegmentedControl v-model="pane" label="Table" :options="panes.map((value) => ({ value, label: value }))" />
    </div>
    <slot />
  </section>
</template>

<style scoped>
.tables {
  position: relative;
  display: flex;
  flex: none;
  flex-direction: column;
  gap: 4px;
  height: clamp(200px, 33vh, 420px);
  padding: 10px 12px 0;
}
.tall {
  height: clamp(250px, 40vh, 460px);
}
.tables :deep(.nothing) {
  margin: auto;
}
/* A pane may have a bar of tools beside the switch, and has a part that scrolls. */
.tables :deep(.tools) {
  position: absolute;
  top: 10px;
  right: 12px;
  left: 332px;
  justify-content: flex-end;
  height: 32px;
}
.tables :deep(.scroll) {
  flex: 1;
  min-height: 0;
  padding-right: 6px;
  overflow: auto;
}
.tables :deep(.data-table :is(th, td)) {
  padding-block: 4px;
  vertical-align: middle;
}
.tables :deep(thead th) {
  position: sticky;
  top: 0;
  z-index: 1;
  background: var(--surface);
}
.tables :deep(.switch) {
  width: 44px;
  white-space: nowrap;
}
.tables :deep(td > input) {
  display: block;
  margin-left: 4px;
}
.tables :deep(.doubt) {
  color: var(--warn);
}
</style>
