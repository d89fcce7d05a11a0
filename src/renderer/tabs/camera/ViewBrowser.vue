<script setup lang="ts">
import { ChevronLeft, ChevronRight } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import type { CameraReview, ViewReview } from '../../../shared/camera-calibration';
import AppButton from '../../components/AppButton.vue';
import ImageDetections from '../../components/ImageDetections.vue';
import RangeSlider from '../../components/RangeSlider.vue';
import { pixels } from './guide';

const MAGNIFY = 50;
const STATUS: Record<ViewReview['status'], string> = {
  used: 'board found',
  'no-board': 'no board found',
  repeat: 'repeats an earlier view',
  rejected: 'left out, fits badly',
};

const props = defineProps<{ review?: CameraReview; placeholder: string }>();
const place = ref([0]);

const moments = computed(() => [...new Set(props.review?.views.map(({ moment }) => moment))]);
const cameras = computed(() =>
  (props.review?.cameras ?? ['']).map((name, camera) => {
    const own = props.review?.views.filter((view) => view.camera === camera) ?? [];
    return {
      name,
      own,
      coverage: own.flatMap(({ status, detections }) => (status === 'used' ? detections[0].pixels : [])),
    };
  }),
);
const shown = computed(() =>
  cameras.value.map(({ own }) => own.find(({ moment }) => moment === moments.value[place.value[0]])),
);
const captionOf = ({ status, rmsPx }: ViewReview): string =>
  rmsPx === undefined ? STATUS[status] : `${pixels(rmsPx)} RMS`;

watch(moments, () => (place.value = [0]));
</script>

<template>
  <div class="card browser">
    <div class="pictures">
      <figure v-for="({ name, coverage }, camera) in cameras" :key="camera">
        <ImageDetections
          :view="shown[camera]"
          :coverage
          :magnify="MAGNIFY"
          :label="shown[camera]?.label ?? (review?.views.length ? `No ${name} image at this moment` : placeholder)"
        />
        <figcaption v-if="shown[camera]" class="clip">
          <strong>{{ shown[camera].label }}</strong>
          <span class="muted"
            ><template v-if="cameras.length > 1">{{ name }}, </template>{{ captionOf(shown[camera]) }}</span
          >
        </figcaption>
      </figure>
    </div>
    <div v-if="moments.length" class="row">
      <AppButton
        kind="quiet"
        :icon="ChevronLeft"
        label="Previous image"
        :blocked="place[0] ? undefined : 'This is the first image.'"
        @click="place = [place[0] - 1]"
      />
      <RangeSlider
        v-model="place"
        class="grow"
        :labels="['Image']"
        :min="0"
        :max="Math.max(1, moments.length - 1)"
        :step="1"
      />
      <AppButton
        kind="quiet"
        :icon="ChevronRight"
        label="Next image"
        :blocked="place[0] < moments.length - 1 ? undefined : 'This is the last image.'"
        @click="place = [place[0] + 1]"
      />
      <span class="muted count">{{ place[0] + 1 }} of {{ moments.length }}</span>
      <span class="row small muted key"><i class="swatch found" />Found</span>
      <span class="row small muted key"><i class="swatch others" />Other images</span>
      <span v-if="shown.some((view) => view?.predicted)" class="row small muted key"
        ><i class="swatch error" />Error × {{ MAGNIFY }}</span
      >
    </div>
  </div>
</template>

<style scoped>
.browser {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 6px;
  min-height: 0;
  padding: 10px 12px 8px;
}
.pictures {
  display: flex;
  flex: 1;
  gap: 10px;
  min-height: 0;
}
figure {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 6px;
  min-width: 0;
  margin: 0;
}
figcaption {
  text-align: center;
}
figcaption span {
  margin-left: 6px;
}
.count {
  min-width: 64px;
}
.key {
  gap: 5px;
  margin-left: 6px;
}
.found {
  background: #3ee69b;
}
.others {
  background: #4fb0ff;
}
.error {
  background: #ff4fb0;
}
</style>
