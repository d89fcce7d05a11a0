<script setup lang="ts">
import { reactive, ref, useId } from 'vue';
import { resolveSettings, ruleOf, type Declarations, type SettingValue } from '../../shared/settings/declare';
import { parseNumber } from '../text/units';
import AppButton from './AppButton.vue';
import TextField from './TextField.vue';

const props = defineProps<{ declared: Declarations; heading?: string }>();
/** Holds only what differs from the defaults. */
const changed = defineModel<Record<string, SettingValue>>({ required: true });
const refused = reactive(new Set<string>());
/** Counted so that a reset also clears text that was refused. */
const resets = ref(0);
const id = useId();

const valueOf = (name: string): SettingValue => changed.value[name] ?? props.declared[name].default;

function set(name: string, given: SettingValue): void {
  try {
    const values = Object.entries(resolveSettings(props.declared, { ...changed.value, [name]: given }));
    changed.value = Object.fromEntries(values.filter(([key, value]) => value !== props.declared[key].default));
    refused.delete(name);
  } catch {
    refused.add(name);
  }
}

function reset(): void {
  refused.clear();
  resets.value++;
  changed.value = {};
}
</script>

<template>
  <details>
    <summary>
      {{ heading ?? 'Advanced settings'
      }}<template v-if="Object.keys(changed).length"> ({{ Object.keys(changed).length }} changed)</template>
    </summary>
    <div class="stack">
      <div v-for="(setting, name) in declared" :key="name">
        <div class="row">
          <label class="grow" :for="id + name" :title="name">{{ setting.label }}</label>
          <input
            v-if="setting.kind === 'boolean'"
            :id="id + name"
            type="checkbox"
            :checked="valueOf(name) === true"
            @change="set(name, !valueOf(name))"
          />
          <select
            v-else-if="setting.kind === 'choice'"
            :id="id + name"
            :value="valueOf(name)"
            @change="set(name, ($event.target as HTMLSelectElement).value)"
          >
            <option v-for="choice in setting.choices" :key="choice">{{ choice }}</option>
          </select>
          <TextField
            v-else-if="setting.kind === 'text'"
            :id="id + name"
            :value="String(valueOf(name))"
            @commit="set(name, $event)"
          />
          <template v-else>
            <span class="muted">{{ setting.unit }}</span>
            <TextField
              :id="id + name"
              :key="resets"
              class="number"
              inputmode="decimal"
              :value="String(valueOf(name))"
              :aria-invalid="refused.has(name)"
              @commit="set(name, parseNumber($event) ?? $event)"
            />
          </template>
        </div>
        <p v-if="refused.has(name)" class="problem" role="alert">
          Must be {{ ruleOf(setting) }}. {{ valueOf(name) }} is used until then.
        </p>
        <p class="muted small">{{ setting.help }}</p>
      </div>
      <AppButton @click="reset">Reset to defaults</AppButton>
    </div>
  </details>
</template>

<style scoped>
.stack {
  gap: 12px;
}
label {
  font-weight: 500;
}
input[type='text'] {
  width: 84px;
}
select {
  min-width: 84px;
}
</style>
