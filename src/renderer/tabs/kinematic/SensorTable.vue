<script setup lang="ts">
import { computed } from 'vue';
import { pooledRms } from '../../../shared/kinematic-fits';
import type { KinematicReview } from '../../../shared/kinematic-review';
import type { StoredResult } from '../../../shared/project';
import { optionalText } from '../../text/quantity';
import { unitOf } from './fits';

const UNSEEN = { crossValidationRms: 'Left-out samples', validationRms: 'Validation' };

const props = defineProps<{ review: KinematicReview; result?: StoredResult }>();

const rows = computed(() => {
  const used = props.review.samples.filter(({ status }) => status === 'used');
  return props.review.sensors.flatMap(({ id, kind }) => {
    const own = used.filter(({ before }) => before.views.some(({ sensor }) => sensor === id));
    const [before, after] = (['before', 'after'] as const).map((moment) =>
      pooledRms(
        own.map((sample) => sample[moment]),
        [id],
      ),
    );
    return own.length ? { id, unit: unitOf(kind), count: own.length, before, after } : [];
  });
});
const unseen = computed(() =>
  Object.entries(UNSEEN).flatMap(([key, title]) => {
    const rms = props.result?.metrics[key] as Record<string, number> | undefined;
    return rms ? { title, rms } : [];
  }),
);
</script>

<template>
  <p class="row tools muted small">
    <span class="clip">RMS distance per corner, with each board fitted to all its sensors.</span>
  </p>
  <div class="scroll" tabindex="0">
    <table class="data-table" aria-label="Sensors">
      <thead>
        <tr>
          <th>Sensor</th>
          <th class="number">Samples</th>
          <th class="number">Before</th>
          <th v-if="result" class="number">After</th>
          <th v-for="{ title } in unseen" :key="title" class="number">{{ title }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ id, unit, count, before, after } in rows" :key="id">
          <th scope="row">{{ id }}</th>
          <td class="number">{{ count }}</td>
          <td class="number" :class="{ muted: result }">{{ optionalText(before, unit) }}</td>
          <td v-if="result" class="number">{{ optionalText(after, unit) }}</td>
          <td v-for="{ title, rms } in unseen" :key="title" class="number">{{ optionalText(rms[id], unit) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>
