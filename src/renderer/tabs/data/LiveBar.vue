<script setup lang="ts">
import { computed } from 'vue';
import { liveCaptureS } from '../../../shared/calibrations';
import { LIVE_CAPTURE_S } from '../../../shared/live';
import FindingList from '../../components/FindingList.vue';
import { useLive } from '../../stores/live';
import { useSession } from '../../stores/session';

const LENGTHS_S = [LIVE_CAPTURE_S, 5, 10, 30, 120];
const live = useLive();
const session = useSession();
const { playback } = session;
const lengthS = computed({
  get: () => playback.span.endS ?? liveCaptureS(session.tab),
  set: (endS) => (playback.span = { endS }),
});
</script>

<template>
  <section class="card stack bar" aria-label="Live data">
    <FindingList :findings="live.view?.findings ?? []" />
    <div class="row">
      <p class="muted grow">A capture takes all the data, also what the view skips.</p>
      <label class="row muted"
        >Capture for
        <select v-model="lengthS">
          <option v-for="seconds in LENGTHS_S" :key="seconds" :value="seconds">{{ seconds }} s</option>
        </select>
      </label>
    </div>
  </section>
</template>

<style scoped>
.bar {
  flex: none;
  max-height: 45%;
  padding: 8px 12px;
  overflow-y: auto;
}
select {
  color: var(--text);
}
</style>
