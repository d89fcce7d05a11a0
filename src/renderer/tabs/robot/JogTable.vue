<script setup lang="ts">
import { Keyboard } from '@lucide/vue';
import type { JointView, RobotView } from '../../../shared/live';
import { DEGREE } from '../../../shared/vector';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import { useJogging, type JogKey } from './jog-keys';

defineProps<{ robot: RobotView; blocked?: string }>();
const ARROWS: Record<string, string> = { arrowup: '↑', arrowdown: '↓', arrowleft: '←', arrowright: '→' };
const jogging = useJogging();

const positionOf = ({ position, unit }: JointView): string =>
  unit === 'm' ? `${Math.round(position * 1000)} mm` : `${(position / DEGREE).toFixed(1)}°`;
const isHeld = ({ jog }: JogKey): boolean => JSON.stringify(jog) === JSON.stringify(jogging.held);
</script>

<template>
  <section class="stack">
    <div class="row">
      <h3 class="grow">{{ jogging.enabled ? 'Hold a key to move' : 'Joints' }}</h3>
      <AppButton v-if="jogging.enabled" @click="call('robot.jogging', { on: false })">End jogging</AppButton>
      <AppButton v-else :icon="Keyboard" :blocked @click="call('robot.jogging', { on: true })">Jog…</AppButton>
    </div>
    <table class="data-table" aria-label="Joints">
      <tbody>
        <tr
          v-for="({ title, keys }, index) in jogging.rows"
          v-show="jogging.enabled || robot.joints[index]"
          :key="title"
        >
          <th scope="row" class="name">{{ title.replaceAll('_', ' ') }}</th>
          <td class="number">{{ robot.joints[index] && positionOf(robot.joints[index]) }}</td>
          <td v-if="jogging.enabled" class="number keys">
            <button
              v-for="each in keys"
              :key="each.jog.direction"
              :class="{ held: isHeld(each) }"
              :aria-label="`${title} ${each.jog.direction > 0 ? 'plus' : 'minus'}`"
              tabindex="-1"
              @pointerdown.left="jogging.press(each.jog)"
              @pointerleave="isHeld(each) && jogging.release()"
            >
              <span class="muted">{{ each.jog.direction > 0 ? '+' : '−' }}</span>
              {{ ARROWS[each.key ?? ''] ?? each.key?.toUpperCase() }}
            </button>
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
.data-table :is(th, td) {
  height: 29px;
  padding-block: 0;
  vertical-align: middle;
}
.name::first-letter {
  text-transform: uppercase;
}
.keys {
  width: 112px;
}
.keys button {
  width: 46px;
  height: 24px;
  margin-left: 4px;
  border: 1px solid var(--line-strong);
  border-radius: 5px;
  font-weight: 600;
  text-align: center;
  touch-action: none;
  user-select: none;
}
.keys .held {
  border-color: var(--accent);
  background: var(--accent-soft);
}
</style>
