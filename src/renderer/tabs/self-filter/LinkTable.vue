<script setup lang="ts">
import { computed, reactive } from 'vue';
import { linkPaddingsOf } from '../../../shared/self-filter';
import TextField from '../../components/TextField.vue';
import { parseNumber } from '../../text/units';
import { useRun } from '../calibration/run';

const MAX_PADDING_MM = 10_000;
const props = defineProps<{ links: readonly string[]; generalM: number; padded: boolean }>();
const run = useRun('self-filter');
const refused = reactive(new Set<string>());

/** An imported file may also name single shapes, and links that this robot lacks. */
const names = computed(() => [
  ...new Set([...props.links, ...Object.keys(run.setup.paddingM ?? {}), ...(run.setup.ignored ?? [])]),
]);
const calibrated = computed(
  () => new Map(linkPaddingsOf(run.state.current).map(({ link, paddingM }) => [link, paddingM])),
);
const shown = (metres?: number): string => (metres === undefined ? '' : String(Math.round(metres * 1e4) / 10));

function toggle(link: string): Promise<void> {
  const { ignored = [] } = run.setup;
  return run.choose({
    ignored: ignored.includes(link) ? ignored.filter((other) => other !== link) : [...ignored, link],
  });
}

async function setPadding(link: string, text: string): Promise<void> {
  const millimetres = parseNumber(text) ?? -1;
  if (text.trim() && !(millimetres >= 0 && millimetres <= MAX_PADDING_MM)) return void refused.add(link);
  refused.delete(link);
  const others = Object.entries(run.setup.paddingM ?? {}).filter(([name]) => name !== link);
  await run.choose({ paddingM: Object.fromEntries(text.trim() ? [...others, [link, millimetres / 1000]] : others) });
}
</script>

<template>
  <details>
    <summary>
      Links<template v-if="run.setup.ignored?.length"> ({{ run.setup.ignored.length }} ignored)</template>
    </summary>
    <div class="stack">
      <p class="muted small">
        Untick a link to ignore it.<template v-if="padded">
          An empty field takes the calibrated padding, or else the general one.</template
        >
      </p>
      <div v-for="link in names" :key="link">
        <div class="row">
          <label class="row grow" :title="link">
            <input type="checkbox" :checked="!run.setup.ignored?.includes(link)" @change="toggle(link)" />
            <span class="clip">{{ link }}</span>
          </label>
          <template v-if="padded">
            <span class="muted">mm</span>
            <TextField
              class="number"
              inputmode="decimal"
              :aria-label="`Padding of ${link} in millimetres`"
              :aria-invalid="refused.has(link)"
              :placeholder="shown(calibrated.get(link) ?? generalM)"
              :value="shown(run.setup.paddingM?.[link])"
              @commit="setPadding(link, $event)"
            />
          </template>
        </div>
        <p v-if="refused.has(link)" class="problem" role="alert">Must be a number from 0 to {{ MAX_PADDING_MM }}.</p>
      </div>
    </div>
  </details>
</template>

<style scoped>
input[type='text'] {
  width: 60px;
}
</style>
