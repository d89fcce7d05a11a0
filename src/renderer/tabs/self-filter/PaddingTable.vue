<script setup lang="ts">
import type { StoredResult } from '../../../shared/project';
import { linkPaddingsOf } from '../../../shared/self-filter';
import { millimetres, whole } from '../../text/units';

defineProps<{ result: StoredResult }>();
</script>

<template>
  <table v-if="linkPaddingsOf(result).length" class="data-table small" aria-label="Proposed padding">
    <thead>
      <tr>
        <th>Link</th>
        <th class="number">Returns</th>
        <th class="number">Padding</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ link, returns, paddingM, disagrees } in linkPaddingsOf(result)" :key="link">
        <td class="name">{{ link }}<span v-if="disagrees" class="problem"> disagrees</span></td>
        <td class="number muted">{{ whole(returns) }}</td>
        <td class="number">{{ millimetres(paddingM, 0) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.name {
  overflow-wrap: anywhere;
}
</style>
