<script setup lang="ts">
import { CircleDot } from '@lucide/vue';
import type { TopicView } from '../../../shared/ipc/source';
import StatusIcon from '../../components/StatusIcon.vue';
import { whole } from '../../text/units';

defineProps<{ topics: TopicView[] }>();
/** With a list, each topic can be ticked. */
const ticked = defineModel<string[]>();
</script>

<template>
  <table class="data-table" aria-label="Topics">
    <thead>
      <tr>
        <th v-if="ticked"><CircleDot role="img" aria-label="Record" /></th>
        <th>Topic</th>
        <th class="number">Rate</th>
        <th class="number">Messages</th>
      </tr>
    </thead>
    <tbody>
      <template v-for="({ name, type, count, rateHz, problem }, index) in topics" :key="index">
        <tr>
          <td v-if="ticked"><input v-model="ticked" type="checkbox" :value="name" :aria-label="`Record ${name}`" /></td>
          <td>
            <strong
              ><template v-for="(part, at) in name.split(/(?=\/)/)" :key="at"
                ><wbr v-if="at" />{{ part }}</template
              ></strong
            >
            <p class="muted small">{{ type.split('/').at(-1) }}</p>
          </td>
          <td class="number">{{ rateHz ? `${rateHz.toFixed(1)} Hz` : '–' }}</td>
          <td class="number">{{ ticked && !count ? '–' : whole(count) }}</td>
        </tr>
        <tr v-if="problem">
          <td :colspan="ticked ? 4 : 3" class="reason">
            <p class="row small">
              <StatusIcon status="warning" /><span class="sentence">{{ problem }}</span>
            </p>
          </td>
        </tr>
      </template>
    </tbody>
  </table>
</template>

<style scoped>
.data-table .reason {
  padding-top: 0;
  border-top: 0;
  color: var(--warn);
}
.row {
  align-items: start;
  gap: 6px;
}
.sentence::first-letter {
  text-transform: uppercase;
}
</style>
