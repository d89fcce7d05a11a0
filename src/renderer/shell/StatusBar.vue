<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { call } from '../bridge';
import AppButton from '../components/AppButton.vue';
import { useWorkstation } from '../stores/workstation';
import { percent } from '../text/units';

const workstation = useWorkstation();
</script>

<template>
  <footer class="row small">
    <button
      v-if="workstation.project"
      class="row muted folder"
      title="Show the project's folder"
      @click="call('project.reveal')"
    >
      <FolderOpen /><span class="clip">Saved in {{ workstation.project.folder.split(/[\\/]/).at(-1) }}</span>
    </button>
    <p v-else class="muted">Works offline. Nothing leaves this computer.</p>
    <span class="grow" />
    <div v-for="job in workstation.jobs" :key="job.id" class="row job">
      <p class="clip">
        <strong role="status">{{ job.title }}</strong> <span class="muted">{{ job.stage.replace(job.title, '') }}</span>
      </p>
      <progress :value="job.fraction || undefined" :aria-label="job.title" />
      <span class="number left"
        >{{ percent(job.fraction)
        }}<template v-if="job.secondsLeft !== undefined"> · {{ Math.ceil(job.secondsLeft) }} s left</template></span
      >
      <AppButton @click="call('app.cancel', { jobId: job.id })">Cancel</AppButton>
    </div>
  </footer>
</template>

<style scoped>
footer {
  flex: none;
  height: 34px;
  padding: 0 10px 0 16px;
  border-top: 1px solid var(--line);
  background: var(--surface);
}
.folder,
.job {
  min-width: 0;
}
.folder:hover {
  color: var(--text);
}
.job :deep(.button) {
  height: 24px;
}
.left {
  min-width: 96px;
  text-align: left;
}
progress {
  flex: none;
  width: 180px;
  height: 6px;
  overflow: hidden;
  border-radius: 3px;
  appearance: none;
}
progress::-webkit-progress-bar {
  background: var(--hover);
}
progress::-webkit-progress-value {
  background: var(--accent-fill);
}
</style>
