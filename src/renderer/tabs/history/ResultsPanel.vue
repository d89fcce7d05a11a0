<script setup lang="ts">
import { RefreshCw, Undo2 } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import { CALIBRATIONS } from '../../../shared/calibrations';
import type { StoredResult } from '../../../shared/project';
import type { Repetition } from '../../../shared/repeat';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import StatusNote from '../../components/StatusNote.vue';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';
import { dateAndTime } from '../../text/units';

const props = defineProps<{
  results: readonly StoredResult[];
  chosen: StoredResult;
  current?: StoredResult;
  stale?: string;
}>();
const emit = defineEmits<{ choose: [id: string] }>();

const REPEATED = { same: 'good', close: 'warning', skipped: 'note', different: 'error', unreadable: 'error' } as const;

const workstation = useWorkstation();
const session = useSession();
const repetition = shallowRef<Repetition>();

const isEarlier = computed(() => props.current !== undefined && props.chosen.createdAt <= props.current.createdAt);
const acceptBlocked = computed(() =>
  props.chosen.id === props.current?.id ? 'This is the accepted result. Choose another.' : workstation.busy,
);
const repeatBlocked = computed(() =>
  props.chosen.provenance.captures.length ? workstation.busy : 'It came without its captures.',
);
const dependents = computed(() =>
  Object.entries(CALIBRATIONS).flatMap(([name, { title, restsOn }]) => {
    const { stale } = session.project.calibrations[name as keyof typeof CALIBRATIONS];
    return stale && restsOn.some((basis) => basis === props.chosen.calibration) ? [{ title, stale }] : [];
  }),
);

async function repeat(): Promise<void> {
  repetition.value = undefined;
  repetition.value = await call('result.repeat', { resultId: props.chosen.id });
}
</script>

<template>
  <SidePanel title="Results" hint="Choose one to compare it, repeat it, or go back to it.">
    <div aria-live="polite" class="stack notes">
      <StatusNote v-if="stale" status="stale" :message="stale" />
      <StatusNote
        v-for="each in dependents"
        :key="each.title"
        status="stale"
        :message="each.stale"
        :advice="`Choose a ${each.title} result that matches, or solve it again.`"
      />
      <StatusNote
        v-if="repetition?.id === chosen.id"
        :status="REPEATED[repetition.status]"
        :message="`${repetition.id}: ${repetition.message}`"
        :advice="repetition.notes.join(' ')"
      />
    </div>
    <div class="stack" role="radiogroup" aria-label="Result">
      <label v-for="result in results.toReversed()" :key="result.id" class="inset row">
        <input type="radio" name="result" :checked="result.id === chosen.id" @change="emit('choose', result.id)" />
        <span class="grow">
          <strong>{{ result.id }}</strong> <span v-if="result.id === current?.id" class="accepted">accepted</span>
          <span class="muted small line"
            >{{ dateAndTime(result.createdAt) }}{{ result.provenance.importedFrom ? ', imported' : ''
            }}{{ result.simulated ? ', simulated' : '' }}</span
          >
        </span>
        <StatusBadge :status="result.verdict" />
      </label>
    </div>
    <template #actions>
      <AppButton :icon="RefreshCw" :blocked="repeatBlocked" @click="repeat">Solve again</AppButton>
      <AppButton
        kind="primary"
        class="grow"
        :icon="isEarlier ? Undo2 : undefined"
        :blocked="acceptBlocked"
        @click="call('result.accept', { resultId: chosen.id })"
      >
        {{ isEarlier ? 'Roll back to this' : 'Accept this' }}
      </AppButton>
    </template>
  </SidePanel>
</template>

<style scoped>
.notes:not(:has(*)) {
  position: absolute;
}
label {
  gap: 10px;
  cursor: pointer;
}
label:has(:checked) {
  border-color: var(--accent);
}
.accepted {
  margin-left: 4px;
  color: var(--accent);
  font-weight: 550;
}
</style>
