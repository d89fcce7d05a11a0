<script setup lang="ts">
import { Trash2, Undo2 } from '@lucide/vue';
import type { PairReport } from '../../../shared/radar';
import { DEGREE } from '../../../shared/vector';
import AppButton from '../../components/AppButton.vue';
import StatusIcon from '../../components/StatusIcon.vue';
import { centimetres } from './guide';

defineProps<{ pairs: readonly PairReport[]; blocked?: string }>();
defineEmits<{ choose: [op: 'delete' | 'restore', index: number] }>();

const ICONS = { used: 'good', rejected: 'warning', deleted: 'none' } as const;

function placeOf({ radar: [x, y] }: PairReport): string {
  const azimuthDeg = Math.round(Math.atan2(y, x) / DEGREE);
  return `${Math.hypot(x, y).toFixed(1)} m, ${Math.abs(azimuthDeg)}° ${azimuthDeg < 0 ? 'right' : 'left'}`;
}
</script>

<template>
  <ul aria-label="Pairs">
    <li v-for="(pair, index) in pairs" :key="index" :class="{ muted: pair.status === 'deleted' }">
      <div class="row">
        <StatusIcon :status="ICONS[pair.status]" aria-hidden="true" />
        <span class="muted index">{{ index }}</span>
        <span class="grow">{{ placeOf(pair) }}</span>
        <span class="number muted">{{
          pair.status !== 'used' ? pair.status : pair.distanceM === null ? '' : centimetres(pair.distanceM)
        }}</span>
        <AppButton
          kind="quiet"
          :icon="pair.status === 'used' ? Trash2 : Undo2"
          :label="`${pair.status === 'used' ? 'Delete' : 'Restore'} pair ${index}`"
          :blocked
          @click="$emit('choose', pair.status === 'used' ? 'delete' : 'restore', index)"
        />
      </div>
      <p v-if="pair.reason" class="muted small reason">{{ pair.reason }}</p>
    </li>
  </ul>
</template>

<style scoped>
li + li {
  border-top: 1px solid var(--line);
}
.index {
  min-width: 22px;
}
.reason {
  padding: 0 0 6px 24px;
}
</style>
