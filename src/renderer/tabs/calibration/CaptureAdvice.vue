<script setup lang="ts">
import { computed } from 'vue';
import FindingList from '../../components/FindingList.vue';
import StatusNote from '../../components/StatusNote.vue';
import { counted } from '../../text/units';
import type { Guide } from '../tab';
import { useRun } from './run';

const props = defineProps<{
  guide: Guide;
  /** How to get a capture that differs from those that it joins. */
  vary?: string;
  /** The tips are to be followed in their order. */
  numbered?: boolean;
}>();
const run = useRun(props.guide.name);
const problems = computed(() => run.report?.findings.filter(({ severity }) => severity !== 'note') ?? []);
</script>

<template>
  <StatusNote
    v-if="run.adding"
    status="note"
    :message="`This joins ${counted(run.captureIds.length, 'capture')} in one solve.`"
    :advice="vary"
  />
  <FindingList :findings="problems" />
  <slot />
  <section class="stack">
    <h3>A good scene</h3>
    <component :is="numbered ? 'ol' : 'ul'" class="stack tips">
      <li v-for="tip in guide.tips" :key="tip">{{ tip }}</li>
    </component>
  </section>
</template>

<style scoped>
.tips {
  gap: 4px;
  padding-left: 18px;
  list-style: revert;
}
.tips ::marker {
  color: var(--muted);
}
</style>
