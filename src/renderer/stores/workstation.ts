import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { WorkstationState } from '../../shared/ipc/app';
import type { JobStatus } from '../../shared/job';
import { call, on } from '../bridge';

/** A mirror of main's state. The window changes it only by asking main. */
export const useWorkstation = defineStore('workstation', () => {
  const state = shallowRef<WorkstationState>({});
  const jobs = shallowRef<JobStatus[]>([]);
  const ready = ref(false);

  on('state', (next) => (state.value = next));
  on('jobs', (next) => (jobs.value = next));
  void call('app.state').then((first) => {
    state.value = first.state;
    jobs.value = first.jobs;
    ready.value = true;
  });

  return {
    ready,
    jobs,
    project: computed(() => state.value.project),
    source: computed(() => state.value.source),
    sourceProblem: computed(() => state.value.sourceProblem),
    /** The reason that buttons give while a job runs. */
    busy: computed(() => jobs.value.at(0) && `Wait for “${jobs.value[0].title}” to finish, or cancel it.`),
  };
});
