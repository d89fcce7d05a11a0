<script setup lang="ts">
import { computed } from 'vue';
import type { CalibratedCamera } from '../../../shared/camera-calibration';
import type { Result } from '../../../shared/project';
import { fixed } from '../../text/units';

const props = defineProps<{ calibrated: CalibratedCamera; parameters: Result['parameters'] }>();

const rows = computed(() =>
  (props.parameters ?? []).flatMap(({ name, value, sigma, unit }) => {
    const [prefix, digits] = [`${props.calibrated.name}.`, unit ? 2 : 4];
    const spread = sigma === null ? 'held' : `± ${fixed(Math.ceil(sigma * 10 ** digits) / 10 ** digits, digits)}`;
    return name.startsWith(prefix)
      ? { name: name.slice(prefix.length), value: fixed(value, digits), spread, unit }
      : [];
  }),
);
</script>

<template>
  <div>
    <p>
      <strong>{{ calibrated.name }}</strong>
      <span class="muted"
        >{{ calibrated.camera.model }}, {{ calibrated.camera.width }} × {{ calibrated.camera.height }}</span
      >
    </p>
    <table :aria-label="`Lens of ${calibrated.name}`">
      <tbody>
        <tr v-for="{ name, value, spread, unit } in rows" :key="name">
          <th scope="row" class="muted">{{ name }}</th>
          <td class="number">
            <strong>{{ value }}</strong>
          </td>
          <td class="number muted">{{ spread }}</td>
          <td class="muted unit">{{ unit }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
/* After the fit's summary, which two of these would push out of sight. */
div {
  order: 1;
}
p span {
  margin-left: 6px;
}
table {
  margin-top: 4px;
}
th,
td {
  padding: 1px 0;
}
.unit {
  width: 22%;
  padding-left: 6px;
}
</style>
