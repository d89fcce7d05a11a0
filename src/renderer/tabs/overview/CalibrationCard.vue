<script setup lang="ts">
import { ChevronRight, Undo2 } from '@lucide/vue';
import { computed } from 'vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import FactList from '../../components/FactList.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { poseRows } from '../../text/pose';
import { dateAndTime, day } from '../../text/units';
import { acceptedStatus } from '../calibration/status';
import type { Guide, Tab } from '../tab';

const props = defineProps<{ tab: Tab; guide: Guide }>();
const MOST_FACTS = 4;

const workstation = useWorkstation();
const session = useSession();
const state = computed(() => session.project.calibrations[props.guide.name]);
</script>

<template>
  <section v-if="!state.current && !state.pending" class="card row unused" :aria-label="tab.title">
    <component :is="tab.icon" class="muted" />
    <div class="grow">
      <h2>{{ tab.title }}</h2>
      <p class="muted small">{{ guide.purpose }}</p>
    </div>
    <AppButton kind="quiet" :aria-label="`Open ${tab.title}`" @click="session.tab = tab.id"
      >Open<ChevronRight
    /></AppButton>
  </section>
  <section v-else class="card stack" :aria-label="tab.title">
    <div class="row">
      <component :is="tab.icon" class="muted" />
      <h2 class="grow">{{ tab.title }}</h2>
      <StatusBadge v-if="state.current?.simulated" status="simulated" />
      <StatusBadge :status="acceptedStatus(state)" />
    </div>
    <StatusNote v-if="state.stale" status="stale" :message="state.stale" />
    <StatusNote
      v-if="state.pending"
      :status="state.pending.verdict === 'failed' ? 'failed' : 'pending'"
      :message="state.pending.verdict === 'failed' ? 'The last solve failed.' : 'A new result waits for your review.'"
    />
    <div v-for="transform in state.current?.transforms" :key="transform.child" class="stack">
      <p class="muted">{{ transform.child }} in {{ transform.parent }}</p>
      <dl class="axes">
        <div v-for="{ axis, value, unit, sigma } in poseRows(transform, guide.directions)" :key="axis">
          <dt class="muted small">{{ axis }}</dt>
          <dd>
            <strong>{{ value }}{{ unit === '°' ? '' : ' ' }}{{ unit }}</strong>
          </dd>
          <dd class="muted small">{{ sigma ?? 'not measured' }}</dd>
        </div>
      </dl>
    </div>
    <FactList v-if="state.current?.transforms.length === 0" :facts="guide.facts(state.current).slice(0, MOST_FACTS)" />
    <div class="row">
      <span class="muted small grow clip" :title="state.current && dateAndTime(state.current.createdAt)">{{
        state.current && day(state.current.createdAt)
      }}</span>
      <AppButton
        v-if="state.current"
        kind="quiet"
        :icon="Undo2"
        :blocked="workstation.busy"
        @click="call('calibration.undo', { name: guide.name })"
        >Undo accept</AppButton
      >
      <AppButton @click="session.tab = tab.id">Open<ChevronRight /></AppButton>
    </div>
  </section>
</template>

<style scoped>
.unused {
  padding: 9px 6px 9px 14px;
}
.unused > svg {
  align-self: start;
  margin-top: 2px;
}
.axes {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 6px;
  font-variant-numeric: tabular-nums;
}
.axes div {
  padding: 5px 9px;
  border-radius: 7px;
  background: var(--raised);
  line-height: 1.35;
}
</style>
