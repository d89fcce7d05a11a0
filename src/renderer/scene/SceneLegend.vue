<script setup lang="ts">
import { computed } from 'vue';
import { seriesColour } from '../styles/colours';
import { fixed, millimetres } from '../text/units';
import type { SceneContent, SceneStyle } from './content';
import { RAMPS } from './ramps';

const props = defineProps<{ content: SceneContent; look: SceneStyle }>();
defineEmits<{ toggle: [cloud: string] }>();

const ramp = computed(() => {
  const { colourMode, heightsM, residualLimitM } = props.look;
  if (colourMode === 'height') return { colours: RAMPS.height, ends: heightsM.map((z) => `${fixed(z, 1)} m`) };
  if (colourMode !== 'residual') return undefined;
  return { colours: RAMPS.residual, ends: [millimetres(-residualLimitM, 0), `+${millimetres(residualLimitM, 0)}`] };
});
</script>

<template>
  <div class="legend" role="group" aria-label="Legend">
    <label v-for="({ name, colour }, index) in content.clouds" :key="index" class="row">
      <input
        type="checkbox"
        :checked="!look.hiddenClouds.has(name)"
        :style="
          colour || look.colourMode === 'sensor'
            ? {
                accentColor: `var(${colour ?? (content.classed ? '--muted' : seriesColour(index))})`,
              }
            : {}
        "
        @change="$emit('toggle', name)"
      />
      <span class="clip">{{ name }}</span>
    </label>
    <label v-for="{ name, colour } in content.figures" :key="name" class="row">
      <input
        type="checkbox"
        :checked="!look.hiddenClouds.has(name)"
        :style="{ accentColor: `var(${colour})` }"
        @change="$emit('toggle', name)"
      />
      <span class="clip">{{ name }}</span>
    </label>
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
