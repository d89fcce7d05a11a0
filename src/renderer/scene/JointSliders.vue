<script setup lang="ts">
import { Move3d } from '@lucide/vue';
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';
import { computed } from 'vue';
import type { PosedRobot } from '../../shared/robot/posed';
import JointSlider from '../components/JointSlider.vue';
import { useAssumedJoints } from '../stores/robot-model';

const props = defineProps<{ posed: PosedRobot }>();
const assumed = useAssumedJoints();

const joints = computed(() =>
  props.posed.model.robot.joints.filter(
    ({ name, type }) => props.posed.unknown?.includes(name) && type !== 'floating' && type !== 'planar',
  ),
);
</script>

<template>
  <PopoverRoot v-if="joints.length">
    <PopoverTrigger class="button quiet"><Move3d />Joints</PopoverTrigger>
    <PopoverPortal>
      <PopoverContent class="popup" align="end" :side-offset="8">
        <div class="stack joints">
          <p class="muted small">The data does not say where these joints are.</p>
          <JointSlider
            v-for="{ name, type, limit } in joints"
            :key="name"
            :label="name"
            :slides="type === 'prismatic'"
            :min="limit?.lower ?? -Math.PI"
            :max="limit?.upper ?? Math.PI"
            :model-value="assumed.joints[name] ?? 0"
            @update:model-value="assumed.joints[name] = $event"
          />
        </div>
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style scoped>
.joints {
  width: 260px;
  max-height: 60vh;
  padding: 8px;
  overflow-y: auto;
}
</style>
