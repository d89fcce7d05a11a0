<script setup lang="ts">
import { FileInput, X } from '@lucide/vue';
import { computed } from 'vue';
import { DEFAULT_TARGET } from '../../../shared/target';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import TargetFields from '../../components/TargetFields.vue';
import { useWorkstation } from '../../stores/workstation';
import { counted } from '../../text/units';
import { useRun } from '../calibration/run';
import LinkField from './LinkField.vue';
import { useBench } from './state';

const workstation = useWorkstation();
const run = useRun('arm');
const bench = useBench();

const has = (type: RegExp): string[] =>
  workstation.source?.topics.filter((topic) => type.test(topic.type)).map(({ name }) => name) ?? [];
const topics = computed(() => has(/\/(Compressed)?Image$|\/(Pose|Point|Transform)Stamped$/));
const topic = computed(() => run.setup.topic ?? run.report?.sensors.at(0)?.topic ?? topics.value.at(0));
const hasImages = computed(() => has(/Image$/).includes(topic.value ?? ''));
const hasUrdf = computed(() => workstation.project?.hasUrdf || workstation.source?.hasDescription);
const files = computed(() => {
  const { camera, markers, recipe } = run.setup;
  const offers = [
    {
      kind: 'camera',
      title: "Camera's calibration",
      shown: hasImages.value,
      value: camera && `${camera.width} × ${camera.height}`,
    },
    {
      kind: 'markers',
      title: "Stretch's markers",
      shown: hasImages.value,
      value: markers && counted(markers.length, 'marker'),
    },
    { kind: 'recipe', title: 'Parameter file', shown: has(/CalibrationData$/).length > 0, value: recipe?.name },
  ] as const;
  return offers.filter(({ shown, value }) => shown || value);
});
</script>

<template>
  <AppButton
    v-if="!hasUrdf"
    kind="primary"
    :icon="FileInput"
    :blocked="workstation.busy"
    @click="call('source.importUrdf')"
    >Import the URDF…</AppButton
  >
  <section v-if="!run.setup.recipe" class="stack">
    <h3>Camera</h3>
    <select
      v-if="topics.length"
      aria-label="Camera"
      :value="topic"
      @change="bench.rearrange({ topic: ($event.target as HTMLSelectElement).value })"
    >
      <option v-for="name in topics" :key="name">{{ name }}</option>
    </select>
    <LinkField name="cameraLink" label="Camera's link" :proposed="bench.proposal?.cameraLink" />
  </section>
  <div v-if="!run.setup.recipe && !run.setup.markers" class="stack">
    <TargetFields
      v-if="hasImages"
      :model-value="run.setup.target ?? DEFAULT_TARGET"
      @update:model-value="bench.change(() => ({ target: $event }))"
    />
    <h3 v-else>Target</h3>
    <LinkField name="targetLink" label="Target's link" :proposed="bench.proposal?.targetLinks[0]" />
  </div>
  <details :open="files.some(({ kind, value }) => value || kind === 'recipe')">
    <summary>From files</summary>
    <div class="stack">
      <div v-for="{ kind, title, value } in files" :key="kind" class="row">
        <span class="grow clip"
          >{{ title }} <span class="muted">{{ value }}</span></span
        >
        <AppButton
          v-if="value"
          kind="quiet"
          :icon="X"
          :label="`Remove: ${title}`"
          @click="bench.rearrange({ [kind]: undefined })"
        />
        <AppButton v-else @click="call('arm.import', { kind })">Import…</AppButton>
      </div>
      <div class="row">
        <span class="grow">Table of samples</span>
        <AppButton :blocked="workstation.busy" @click="call('arm.import', { kind: 'samples' })">Open…</AppButton>
      </div>
      <div v-if="hasUrdf" class="row">
        <span class="grow">Another URDF</span>
        <AppButton :blocked="workstation.busy" @click="call('source.importUrdf')">Import…</AppButton>
      </div>
    </div>
  </details>
</template>
