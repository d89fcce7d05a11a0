<script setup lang="ts">
import { ArrowRight, Camera, Undo2 } from '@lucide/vue';
import { computed } from 'vue';
import AppButton from '../../components/AppButton.vue';
import { factOf } from '../../components/fact';
import FactList from '../../components/FactList.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useWorkstation } from '../../stores/workstation';
import { fixed, percent, whole } from '../../text/units';
import CaptureAdvice from '../calibration/CaptureAdvice.vue';
import { useBooth } from './booth';
import { guide } from './guide';

const workstation = useWorkstation();
const booth = useBooth();

const advice = computed(() => (typeof booth.advice === 'object' ? booth.advice : undefined));
const facts = computed(() => [
  { label: 'Images', value: whole(advice.value?.images ?? 0) },
  ...factOf('Image covered', advice.value?.coverage, percent),
  ...factOf('Focal length, 1 sigma', advice.value?.focalSigma, (share) => `${fixed(100 * share, 2)}\u00a0%`),
]);
const blocked = computed(() => workstation.busy ?? (booth.isEmpty ? 'No image has been taken yet.' : undefined));
</script>

<template>
  <SidePanel title="Take the images" hint="Show the camera the board in many different places." :blocked>
    <FactList :facts />
    <StatusNote v-if="advice?.images" :status="advice.isEnough ? 'good' : 'note'" :message="advice.next" />
    <StatusNote v-else-if="typeof booth.advice === 'string'" status="failed" :message="booth.advice" />
    <section class="stack">
      <label class="row"><input v-model="booth.automatic" type="checkbox" />Take one whenever the board pauses</label>
      <div class="row">
        <AppButton
          class="grow"
          :icon="Camera"
          :blocked="booth.look ? booth.look.obstacle : 'Waiting for the camera.'"
          @click="booth.take"
          >Take an image</AppButton
        >
        <AppButton
          :icon="Undo2"
          label="Drop the last image"
          :blocked="booth.look?.unsaved ? undefined : 'There is no unsaved image.'"
          @click="booth.dropLast"
        />
      </div>
    </section>
    <CaptureAdvice :guide />
    <template #actions>
      <AppButton kind="primary" class="grow" :blocked @click="booth.finish">Continue<ArrowRight /></AppButton>
    </template>
  </SidePanel>
</template>
