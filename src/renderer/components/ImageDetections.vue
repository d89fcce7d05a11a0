<script setup lang="ts">
import { computed, useTemplateRef, watchEffect } from 'vue';
import type { ImageView } from '../../shared/image';
import type { Pixel } from '../../shared/target';

const props = defineProps<{
  view?: ImageView;
  /** Corners of earlier images. */
  coverage?: readonly Pixel[];
  /** Names the image, or stands in for it while there is none. */
  label: string;
  /** How many times longer the lines from detected to predicted points are drawn. */
  magnify?: number;
}>();
const canvas = useTemplateRef('canvas');

const dots = (pixels: readonly Pixel[]): string => pixels.map(([u, v]) => `M${u} ${v}h0`).join('');
const found = computed(() => props.view?.detections.flatMap(({ pixels }) => pixels) ?? []);
const firsts = computed(() => props.view?.detections.map(({ pixels }) => pixels[0]) ?? []);
const order = computed(() => props.view?.detections.map(({ pixels }) => `M${pixels.join('L')}`).join(''));
const errors = computed(() =>
  props.view?.predicted
    ?.map(([u, v], k) => {
      const [[x, y], factor] = [found.value[k], props.magnify ?? 1];
      return `M${x} ${y}l${(u - x) * factor} ${(v - y) * factor}`;
    })
    .join(''),
);

watchEffect(() => {
  if (!canvas.value || !props.view) return;
  const { width, height, data } = props.view.image;
  const rgba = new ImageData(width, height);
  const words = new Uint32Array(rgba.data.buffer);
  data.forEach((grey, at) => (words[at] = 0xff000000 | (grey * 0x010101)));
  Object.assign(canvas.value, { width, height }).getContext('2d')?.putImageData(rgba, 0, 0);
});
</script>

<template>
  <div class="card picture">
    <template v-if="view">
      <canvas ref="canvas" aria-hidden="true" />
      <svg
        :viewBox="`-0.5 -0.5 ${view.width} ${view.height}`"
        role="img"
        :aria-label="`${label}, ${found.length} corners found`"
      >
        <path class="coverage" :d="dots(coverage ?? [])" />
        <path v-if="!errors" class="order" :d="order" />
        <path class="halo" :d="dots(found)" />
        <path class="found" :d="dots(found)" />
        <path class="first" :d="dots(firsts)" />
        <path class="errors" :d="errors" />
      </svg>
    </template>
    <p v-else class="muted">{{ label }}</p>
    <slot />
  </div>
</template>

<style scoped>
.picture {
  position: relative;
  display: grid;
  flex: 1;
  place-items: center;
  min-width: 0;
  min-height: 120px;
  overflow: hidden;
  background: var(--scene);
}
canvas,
svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  object-fit: contain;
}
/* These lie on a photograph, so they are the same in both themes. */
path {
  fill: none;
  stroke-linecap: round;
  vector-effect: non-scaling-stroke;
}
.coverage {
  stroke: #4fb0ff;
  stroke-opacity: 0.7;
  stroke-width: 3.5;
}
.order {
  stroke: #3ee69b;
  stroke-opacity: 0.55;
}
.halo {
  stroke: #06130d;
  stroke-width: 8;
}
.found {
  stroke: #3ee69b;
  stroke-width: 5;
}
.first {
  stroke: #ffa03d;
  stroke-width: 11;
}
.errors {
  stroke: #ff4fb0;
  stroke-width: 2;
}
</style>
