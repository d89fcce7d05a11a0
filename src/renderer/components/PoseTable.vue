<script setup lang="ts">
import { Check, Copy } from '@lucide/vue';
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui';
import { ref } from 'vue';
import type { Transform } from '../../shared/result';
import { call } from '../bridge';
import { COPY_FORMS, poseRows, type Directions } from '../text/pose';

const props = defineProps<{ transform: Transform; directions: Directions }>();
const copied = ref(false);

async function copy(form: string): Promise<void> {
  await call('app.copy', { text: COPY_FORMS[form](props.transform) });
  copied.value = true;
  setTimeout(() => (copied.value = false), 1500);
}
</script>

<template>
  <div>
    <div class="row">
      <p class="grow">
        <strong>{{ transform.child }}</strong> <span class="muted">in {{ transform.parent }}</span>
      </p>
      <DropdownMenuRoot :modal="false">
        <DropdownMenuTrigger
          class="button quiet square"
          :aria-label="`Copy the pose of ${transform.child}`"
          title="Copy as…"
        >
          <component :is="copied ? Check : Copy" />
        </DropdownMenuTrigger>
        <DropdownMenuPortal>
          <DropdownMenuContent class="popup" align="end" :side-offset="4">
            <DropdownMenuItem v-for="(_, form) in COPY_FORMS" :key="form" @select="copy(form)">{{
              form
            }}</DropdownMenuItem>
          </DropdownMenuContent>
        </DropdownMenuPortal>
      </DropdownMenuRoot>
    </div>
    <table :aria-label="`Pose of ${transform.child}, with 1-sigma`">
      <thead class="muted">
        <tr>
          <td />
          <th class="number">Value</th>
          <td />
          <th>1-sigma</th>
          <th class="number">Direction</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in poseRows(transform, directions)" :key="row.axis">
          <th scope="row" class="muted">{{ row.axis }}</th>
          <td class="number">
            <strong>{{ row.value }}</strong>
          </td>
          <td class="muted" :class="{ spaced: row.unit !== '°' }">{{ row.unit }}</td>
          <td class="sigma" :class="{ free: !row.sigma }">{{ row.sigma ?? 'not measured' }}</td>
          <td class="muted number">{{ row.direction }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
table {
  table-layout: fixed;
}
thead td:first-child {
  width: 40px;
}
thead th:nth-child(2) {
  width: 68px;
}
thead td:nth-child(3) {
  width: 42px;
}
th,
td {
  padding: 3px 0;
  border-top: 1px solid var(--line);
  white-space: nowrap;
}
.spaced {
  padding-left: 4px;
}
thead :is(th, td) {
  padding-top: 0;
  border: 0;
  font-size: 11px;
}
.sigma {
  font-variant-numeric: tabular-nums;
}
.free {
  color: var(--warn);
  font-weight: 550;
}
</style>
