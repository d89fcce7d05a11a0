<script setup lang="ts">
import { ArrowRight, Check, RotateCcw, Undo2 } from '@lucide/vue';
import { computed } from 'vue';
import { fromRows } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';
import type { Transform } from '../../../shared/result';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import FactList from '../../components/FactList.vue';
import FindingList from '../../components/FindingList.vue';
import PoseTable from '../../components/PoseTable.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { describeChange } from '../../text/pose';
import { dateAndTime, duration } from '../../text/units';
import type { Guide } from '../tab';
import { nextAction } from './next';
import { captureIdsOf, useRun } from './run';

const HINTS = {
  good: 'The data determines this answer. Accept it to use it.',
  weak: 'Usable, with the reservations below.',
  failed: 'There is no answer to accept. The reason is below.',
};

const props = defineProps<{ guide: Guide; result: StoredResult; withheld?: string }>();
const workstation = useWorkstation();
const session = useSession();
const run = useRun(props.guide.name);

const accepted = computed(() => props.result.id === run.state.current?.id);
const stale = computed(() => (accepted.value ? run.state.stale : undefined));
const next = computed(() => nextAction(session.project));
const hint = computed(() => {
  if (!accepted.value) return props.withheld ? 'It cannot be accepted as it is.' : HINTS[props.result.verdict];
  return `${props.result.id}, solved ${dateAndTime(props.result.createdAt)}`;
});
const findings = computed(() => ({
  grave: props.result.findings.filter(({ severity }) => severity !== 'note'),
  notes: props.result.findings.filter(({ severity }) => severity === 'note'),
}));
const facts = computed(() => [
  ...props.guide.facts(props.result),
  { label: 'Captures', value: captureIdsOf(props.result).join(', ') },
  { label: 'Solved in', value: duration((props.result.timing.readMs + props.result.timing.solveMs) / 1000) },
]);

function changeFromAccepted({ parent, child, matrix }: Transform): string | undefined {
  const old = run.state.current?.transforms.find((each) => each.parent === parent && each.child === child);
  return old && !accepted.value ? describeChange(fromRows(old.matrix), fromRows(matrix)) : undefined;
}

async function discard(): Promise<void> {
  await call('result.discard', { resultId: props.result.id });
  run.step = 'Solve';
}
</script>

<template>
  <SidePanel :title="accepted ? 'Accepted result' : 'New result'" :hint :blocked="accepted ? undefined : withheld">
    <template #badge>
      <StatusBadge v-if="result.simulated" status="simulated" />
      <StatusBadge :status="result.verdict" data-testid="verdict" />
    </template>
    <StatusNote
      v-if="stale"
      status="stale"
      :message="stale"
      advice="Solve again from the same captures to bring it up to date."
    />
    <FindingList :findings="findings.grave" />
    <slot />
    <div v-for="transform in result.transforms" :key="transform.child" class="stack">
      <PoseTable :transform :directions="guide.directions" />
      <slot name="transform" :transform />
      <p v-if="changeFromAccepted(transform)" class="muted small">
        {{ changeFromAccepted(transform) }} from the accepted result.
      </p>
    </div>
    <section class="stack" :class="{ early: result.transforms.length > 1 && !findings.grave.length }">
      <h3>Fit</h3>
      <FactList :facts />
    </section>
    <FindingList :findings="findings.notes" />
    <template #actions>
      <template v-if="accepted">
        <AppButton :icon="Undo2" :blocked="workstation.busy" @click="call('calibration.undo', { name: guide.name })"
          >Undo accept</AppButton
        >
        <AppButton
          v-if="stale"
          kind="primary"
          class="grow"
          :icon="RotateCcw"
          :blocked="workstation.busy"
          @click="run.solve(captureIdsOf(result))"
          >Solve again</AppButton
        >
        <AppButton v-else kind="primary" class="grow" @click="session.tab = next.tab"
          >{{ next.label }}<ArrowRight
        /></AppButton>
      </template>
      <AppButton
        v-else-if="result.verdict === 'failed'"
        kind="primary"
        class="grow"
        :icon="RotateCcw"
        :blocked="workstation.busy"
        @click="discard"
        >Discard and try again</AppButton
      >
      <template v-else>
        <AppButton :blocked="workstation.busy" @click="discard">Discard</AppButton>
        <AppButton
          kind="primary"
          class="grow"
          :icon="Check"
          :blocked="withheld ?? workstation.busy"
          @click="call('result.accept', { resultId: result.id })"
        >
          {{ result.verdict === 'weak' ? 'Accept with reservations' : 'Accept' }}
        </AppButton>
      </template>
    </template>
  </SidePanel>
</template>

<style scoped>
/* Several tables of poses would push how well they agree out of sight. */
.early {
  order: -1;
}
</style>
