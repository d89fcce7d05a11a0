import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { LiveView } from '../../shared/live';
import { on } from '../bridge';
import { useWorkstation } from './workstation';

/** The connection and its robot, several times a second. Empty while the source is not live. */
export const useLive = defineStore('live', () => {
  const workstation = useWorkstation();
  const last = shallowRef<LiveView>();
  on('live', (next) => (last.value = next));
  const view = computed(() => (workstation.source?.live ? last.value : undefined));
  return { view, robot: computed(() => view.value?.robot) };
});
