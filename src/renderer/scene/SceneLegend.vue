<script setup lang="ts">
import { ChevronDown, ChevronUp } from '@lucide/vue';
import { computed, ref } from 'vue';
import { seriesColour } from '../styles/colours';
import { fixed, millimetres } from '../text/units';
import type { SceneContent, SceneStyle } from './content';
import { RAMPS } from './ramps';

const props = defineProps<{ content: SceneContent; look: SceneStyle }>();
defineEmits<{ toggle: [cloud: string] }>();

/** A longer list would cover the scene, so it starts folded. */
const MOST_UNFOLDED = 8;

const layers = computed(() => [
  ...props.content.clouds.map(({ name, colour }, index) => {
    const bySensor = props.content.classed ? '--muted' : seriesColour(index);
    return { name, colour: colour ?? (props.look.colourMode === 'sensor' ? bySensor : undefined) };
  }),
  ...(props.content.figures ?? []),
]);
const chosen = ref<boolean>();
const isOpen = computed(() => chosen.value ?? layers.value.length <= MOST_UNFOLDED);

const ramp = computed(() => {
  const { colourMode, heightsM, residualLimitM } = props.look;
  if (props.content.clouds.length === 0) return undefined;
  if (colourMode === 'height') return { colours: RAMPS.height, ends: heightsM.map((z) => `${fixed(z, 1)} m`) };
  if (colourMode !== 'residual') return undefined;
  return { colours: RAMPS.residual, ends: [millimetres(-residualLimitM, 0), `+${millimetres(residualLimitM, 0)}`] };
});
</script>

<template>
  <div class="legend" role="group" aria-label="Legend">
    <label v-for="({ name, colour }, index) in isOpen ? layers : []" :key="index" class="row">
      <input
        type="checkbox"
        :checked="!look.hiddenClouds.has(name)"
        :style="{ accentColor: colour && `var(${colour})` }"
        @change="$emit('toggle', name)"
      />
      <span class="clip">{{ name }}</span>
    </label>
    <button v-if="layers.length > MOST_UNFOLDED" class="row muted" :aria-expanded="isOpen" @click="chosen = !isOpen">
      <component :is="isOpen ? ChevronDown : ChevronUp" />{{
        isOpen ? 'Fold the legend' : `Legend, ${layers.length} items`
      }}
    </button>
    <div v-if="ramp">
      <div class="ramp" :style="{ background: `linear-gradient(to right, ${ramp.colours.join()})` }" />
      <div class="row ends muted">
        <span v-for="end in ramp.ends" :key="end">{{ end }}</span>
      </div>
    </div>
    <p v-if="look.colourMode === 'inlier'" class="row"><span class="swatch inlier" />Fitted as floor</p>
    <p v-if="look.colourMode === 'inlier' || look.colourMode === 'residual'" class="row">
      <span class="swatch neutral" />{{ look.colourMode === 'inlier' ? 'Everything else' : 'Not compared' }}
    </p>
    <p class="muted clip">Grid {{ look.gridCellM }} m · {{ content.frame }}</p>
  </div>
</template>

<style scoped>
.legend {
  display: grid;
  gap: 4px;
  min-width: 140px;
  max-width: 220px;
  padding: 8px 10px;
  font-size: 12px;
}
.row {
  min-width: 0;
}
.ramp {
  height: 7px;
  margin: 3px 0 2px;
  border-radius: 4px;
}
.ends {
  justify-content: space-between;
  font-size: 11px;
}
.swatch {
  margin: 0 2.5px;
}
.inlier {
  background: var(--series-2);
}
.neutral {
  background: var(--scene-neutral);
}
</style>
