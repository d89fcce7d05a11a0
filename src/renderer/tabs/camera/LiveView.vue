<script setup lang="ts">
import { computed } from 'vue';
import ImageDetections from '../../components/ImageDetections.vue';
import { useBooth } from './booth';

const SIDES = ['The left camera', 'The right camera'];

const booth = useBooth();
const views = computed(() => booth.look?.views ?? []);
const corners = computed(() => (typeof booth.advice === 'object' ? booth.advice.corners : []));
const state = computed(() => booth.look?.obstacle ?? booth.look?.hint ?? 'The board is in view.');
</script>

<template>
  <div class="card live">
    <div class="pictures">
      <ImageDetections
        v-for="(view, camera) in views"
        :key="camera"
        :view
        :coverage="corners[camera]"
        :label="views.length > 1 ? SIDES[camera] : 'The camera'"
      />
      <ImageDetections v-if="!views.length" :label="booth.look?.obstacle ?? 'Waiting for the camera…'" />
    </div>
    <p v-if="views.length" class="state" role="status">{{ state }}</p>
  </div>
</template>

<style scoped>
.live {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 10px;
  min-height: 0;
  padding: 10px 12px;
}
.pictures {
  display: flex;
  flex: 1;
  gap: 10px;
  min-height: 0;
}
/* It is read from where the board is held. */
.state {
  font-size: 22px;
  font-weight: 500;
  text-align: center;
}
</style>
