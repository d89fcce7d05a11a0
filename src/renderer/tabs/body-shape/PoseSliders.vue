<script setup lang="ts">
import type { BodyModel } from '../../../shared/body-shape/model';
import type { SweepPose } from '../../../shared/body-shape/sweep';
import JointSlider from '../../components/JointSlider.vue';

const AXES = [
  { axis: 'arm', label: 'Arm', list: 'arm_extensions' },
  { axis: 'wrist_yaw', label: 'Wrist yaw', list: 'wrist_yaws' },
] as const;

defineProps<{ model: BodyModel }>();
const pose = defineModel<SweepPose>({ required: true });
</script>

<template>
  <template v-for="{ axis, label, list } in AXES" :key="axis">
    <JointSlider
      v-if="model[list].length > 1"
      class="axis"
      :label
      :slides="axis === 'arm'"
      :min="Math.min(...model[list])"
      :max="Math.max(...model[list])"
      :model-value="pose[axis]"
      @update:model-value="pose = { ...pose, [axis]: $event }"
    />
  </template>
</template>

<style scoped>
.axis {
  min-width: 150px;
  margin: 0 6px;
}
</style>
