<script setup lang="ts">
import { computed } from 'vue';
import type { CalibrationName } from '../../../shared/calibrations';
import type { Declarations, SettingValue } from '../../../shared/settings/declare';
import { call } from '../../bridge';
import SettingsForm from '../../components/SettingsForm.vue';
import { useSession } from '../../stores/session';

/** Some of a calibration's settings. The others stay as they are. */
const props = defineProps<{ name: CalibrationName; declared: Declarations; heading?: string }>();
const session = useSession();

const entries = (own: boolean): [string, SettingValue][] =>
  Object.entries(session.project.calibrations[props.name].settings).filter(([key]) => key in props.declared === own);
const changed = computed({
  get: () => Object.fromEntries(entries(true)),
  set: (own) =>
    void call('calibration.choose', { name: props.name, settings: { ...Object.fromEntries(entries(false)), ...own } }),
});
</script>

<template>
  <SettingsForm v-model="changed" :declared :heading />
</template>
