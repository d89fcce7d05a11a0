<script setup lang="ts">
import type { Unit } from '../../../shared/kinematic-review';
import { shown } from './fits';

defineProps<{ before?: number; after?: number; unit: Unit }>();
</script>

<template>
  <td class="number">
    <template v-if="after === undefined">{{ shown(before, unit) }}</template>
    <template v-else>
      <span class="muted">{{ shown(before, unit).split(' ')[0] }} → </span>{{ shown(after, unit) }}
    </template>
  </td>
</template>
