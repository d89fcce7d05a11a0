<script setup lang="ts">
import type { ArmProposal } from '../../../shared/arm-review';
import { ROOM } from '../../../shared/arm-setup';

defineProps<{ proposal: ArmProposal }>();
const placeOf = (link: string): string => (link === ROOM ? 'in the room' : `on ${link}`);

/** A mount's six numbers, or a joint's one, go by their owner's name. */
const ownersOf = (names: readonly string[]): string =>
  [...new Set(names.map((name) => name.replace(/\.(r?[xyz]|offset)$/, '')))].join(', ');
</script>

<template>
  <div class="scroll" tabindex="0">
    <table class="data-table" aria-label="Plan">
      <tbody>
        <tr>
          <th scope="row">Chain</th>
          <td>
            From the camera {{ placeOf(proposal.cameraLink) }} to the target
            {{ proposal.targetLinks.map(placeOf).join(', ') }}, through
            <span class="muted">{{ proposal.chain.join(', ') || 'no joint' }}</span>
          </td>
        </tr>
        <tr v-for="({ name, added }, at) in proposal.steps" :key="at">
          <th scope="row">{{ at + 1 }}. {{ name }}</th>
          <td>{{ ownersOf(added) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
th {
  width: 130px;
}
</style>
