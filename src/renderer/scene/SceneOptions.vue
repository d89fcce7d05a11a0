<script setup lang="ts">
import { SlidersHorizontal } from '@lucide/vue';
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';
import { computed } from 'vue';
import RangeSlider from '../components/RangeSlider.vue';
import { fixed } from '../text/units';
import type { SceneStyle } from './content';

const props = defineProps<{ heightsM: readonly number[] }>();
const show = defineModel<SceneStyle['show']>('show', { required: true });
const sliceM = defineModel<number[] | undefined>('slice');

const LAYERS = { robot: 'Robot', frames: 'Frames', grid: 'Grid' };
const ends = computed(() => [Math.floor(props.heightsM[0] * 2 - 1) / 2, Math.ceil(props.heightsM[1] * 2 + 1) / 2]);
const slice = computed({
  get: () => sliceM.value ?? ends.value,
  set: (heights) => (sliceM.value = heights.every((z, end) => z === ends.value[end]) ? undefined : heights),
});
</script>

<template>
  <PopoverRoot>
    <PopoverTrigger class="button quiet"
      ><SlidersHorizontal />{{ sliceM ? 'Layers, sliced' : 'Layers' }}</PopoverTrigger
    >
    <PopoverPortal>
      <PopoverContent class="popup" align="end" :side-offset="8">
        <div class="stack options">
          <label v-for="(title, layer) in LAYERS" :key="layer" class="row">
            <input type="checkbox" :checked="show[layer]" @change="show = { ...show, [layer]: !show[layer] }" />{{
              title
            }}
          </label>
          <p class="row">
            <strong class="grow">Height slice</strong>
            <span class="muted number">{{
              sliceM ? `${fixed(slice[0], 2)} to ${fixed(slice[1], 2)} m` : 'everything'
            }}</span>
          </p>
          <RangeSlider
            v-model="slice"
            :labels="['Lowest height', 'Greatest height']"
            :min="ends[0]"
            :max="ends[1]"
            :step="0.05"
          />
        </div>
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style scoped>
.options {
  width: 250px;
  padding: 8px;
}
</style>
