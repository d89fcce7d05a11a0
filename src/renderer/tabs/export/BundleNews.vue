<script setup lang="ts">
import { titleOf } from '../../../shared/calibrations';
import { describeProblem, type ImportReport, type Verification } from '../../../shared/export';
import StatusNote from '../../components/StatusNote.vue';

defineProps<{ verified?: Verification; imported?: ImportReport }>();

const MOST_PROBLEMS = 5;

function marksOf({ results }: Verification): string {
  const marked = results.map(({ calibration, verdict, stale, simulated }) =>
    [`${titleOf(calibration)} ${verdict}`, stale && 'stale', simulated && 'simulated'].filter(Boolean).join(', '),
  );
  return marked.join('; ');
}
</script>

<template>
  <div class="stack" role="status">
    <template v-if="verified">
      <StatusNote
        v-if="verified.verdict === 'good'"
        status="good"
        :message="`The bundle of ${verified.robot} is intact.`"
        :advice="`All ${verified.files} files match the manifest. ${marksOf(verified)}.`"
      />
      <StatusNote
        v-else
        status="error"
        :message="`The bundle of ${verified.robot} is not as it was exported.`"
        :advice="`${verified.problems.slice(0, MOST_PROBLEMS).map(describeProblem).join('; ')}. Do not use it: export it again.`"
      />
    </template>
    <template v-if="imported">
      <StatusNote
        status="good"
        :message="`Imported and accepted: ${imported.results.map(({ calibration }) => titleOf(calibration)).join(', ')}.`"
        advice="What was accepted before stays in History."
      />
      <StatusNote v-for="message in imported.notes" :key="message" status="note" :message />
    </template>
  </div>
</template>
