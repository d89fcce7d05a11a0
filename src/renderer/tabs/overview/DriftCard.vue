<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { computed, shallowRef, watch } from 'vue';
import { DRIFT_HEADLINES, type DriftReport } from '../../../shared/drift';
import { groupOf } from '../../../shared/quantities';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import FindingList from '../../components/FindingList.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import StatusIcon from '../../components/StatusIcon.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { degrees, millimetres } from '../../text/units';

const STATES = { agrees: 'good', unsure: 'warning', differs: 'warning', moved: 'error' } as const;

const workstation = useWorkstation();
const session = useSession();

/** An answer holds for the results and the data that it was measured with. */
const subject = (): string => {
  const { align, floor } = session.project.calibrations;
  return [align.current?.id, floor.current?.id, workstation.source?.serial].join();
};
const report = session.keep('drift', () => {
  const kept = shallowRef<DriftReport>();
  watch(subject, () => (kept.value = undefined));
  return kept;
});

const blocked = computed(
  () => workstation.busy ?? (workstation.source ? undefined : 'Connect to the robot, or open a recording of it.'),
);

async function check(): Promise<void> {
  const asked = subject();
  report.value = undefined;
  const answer = await call('drift.check', { span: session.playback.span });
  if (asked === subject()) report.value = answer;
}
</script>

<template>
  <section class="card stack" aria-label="Is it still calibrated?">
    <div class="row">
      <Crosshair class="muted" />
      <h2 class="grow">Is it still calibrated?</h2>
      <AppButton :blocked @click="check">{{ report ? 'Check again' : 'Check now' }}</AppButton>
    </div>
    <div class="stack" aria-live="polite">
      <template v-if="report">
        <div class="row">
          <StatusBadge :status="report.verdict">{{ DRIFT_HEADLINES[report.state] }}</StatusBadge>
          <StatusBadge v-if="report.simulated" status="simulated" />
        </div>
        <FindingList :findings="report.findings" />
        <div v-for="each in report.comparisons" :key="groupOf(each)" class="row compared">
          <StatusIcon :status="STATES[each.state]" />
          <div class="grow">
            <p>{{ groupOf(each) }}</p>
            <p class="muted small">
              Off by {{ degrees(each.angleRad) }} and {{ millimetres(each.distanceM) }},
              {{ each.sigmas.toFixed(1) }} sigma
            </p>
          </div>
        </div>
      </template>
      <p v-else class="muted">
        {{
          workstation.source
            ? 'Compares a few seconds of the open data with the accepted lidars and floor.'
            : 'Connect to the robot, or open a new recording of it, to find out.'
        }}
      </p>
    </div>
  </section>
</template>

<style scoped>
.compared {
  align-items: start;
  padding: 0 10px;
}
</style>
