<script setup lang="ts">
import type { Unit } from '../../shared/kinematic-review';
import { optionalText } from '../text/quantity';

defineProps<{ before?: number; after?: number; unit: Unit }>();
</script>

<template>
  <td class="number">
    <template v-if="after === undefined">{{ optionalText(before, unit) }}</template>
    <template v-else>
      <span class="muted">{{ optionalText(before, unit).split(/\s/)[0] }} → </span>{{ optionalText(after, unit) }}
    </template>
  </td>
</template>
