<script setup lang="ts">
import { Minimize2 } from '@lucide/vue';
import { DialogContent, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui';
import type { SessionView } from '../../../shared/radar-session';
import AppButton from '../../components/AppButton.vue';
import { counted } from '../../text/units';

defineProps<{ view: SessionView }>();
const open = defineModel<boolean>({ required: true });
</script>

<template>
  <DialogRoot v-model:open="open">
    <DialogPortal>
      <DialogContent class="far" :class="`far-${view.prompt.tone}`" :aria-describedby="undefined">
        <div class="row">
          <DialogTitle class="grow count">
            {{ counted(view.status.pairs.filter((status) => status === 'used').length, 'pair') }} in use
          </DialogTitle>
          <AppButton :icon="Minimize2" @click="open = false">Back to the view</AppButton>
        </div>
        <div class="words">
          <p class="cue" role="status">{{ view.prompt.cue }}</p>
          <div v-if="view.prompt.progress !== undefined" class="meter">
            <div :style="{ width: `${100 * view.prompt.progress}%` }" />
          </div>
          <p v-else class="walk">{{ view.prompt.stage === 'clearance' ? '' : view.next?.walk }}</p>
        </div>
        <p class="detail">{{ view.prompt.message }} {{ view.prompt.advice }}</p>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
/* From 20 m the colour is seen first, then letters 4 cm tall. They keep to the same colours in both themes. */
.far {
  position: fixed;
  z-index: 20;
  display: flex;
  flex-direction: column;
  padding: 14px 20px;
  outline: 0;
  background: #1b1f27;
  color: white;
  inset: 0;
}
.far-info {
  background: #12309b;
}
.far-good {
  background: #0a6b2d;
}
.far-warn {
  background: #ffd21f;
  color: black;
}
.far-bad {
  background: #b0121a;
}
.far .button {
  color: var(--text);
}
.far .count,
.far .detail {
  font-size: 24px;
}
.far .detail {
  height: 72px;
  text-align: center;
}
.far .words {
  display: grid;
  flex: 1;
  grid-template-rows: auto min(24vh, 13vw);
  gap: 3vh;
  align-content: center;
  align-items: center;
  font-weight: 800;
  line-height: 1.1;
  text-align: center;
  white-space: nowrap;
}
.far .cue {
  font-size: min(36vh, 18vw);
  letter-spacing: -0.02em;
}
.far .walk {
  font-size: min(20vh, 9.4vw);
}
.far .meter {
  height: 60%;
  margin: 0 6vw;
  border: 8px solid;
}
.far .meter div {
  height: 100%;
  background: currentcolor;
}
</style>
