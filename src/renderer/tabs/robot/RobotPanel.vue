<script setup lang="ts">
import { computed } from 'vue';
import { batteryText, type RobotCommand, type RobotView } from '../../../shared/live';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import FactList from '../../components/FactList.vue';
import SidePanel from '../../components/SidePanel.vue';
import StatusNote from '../../components/StatusNote.vue';
import JogTable from './JogTable.vue';

const props = defineProps<{ robot: RobotView }>();

const busy = computed(() => props.robot.activity && `The robot is busy: ${props.robot.activity.toLowerCase()}.`);
const blocked = computed(() => busy.value ?? props.robot.hindrance);
const facts = computed(() => {
  const { model, homed, runstopped, battery, armFactor } = props.robot;
  const either = (flag: boolean | undefined, yes: string, no: string): string =>
    flag === undefined ? 'Unknown' : flag ? yes : no;
  const arm =
    armFactor === undefined ? 'Checked at its first move' : armFactor === 1 ? 'True' : `Corrected by ${armFactor}`;
  if (model === 'generic') return [];
  return [
    { label: 'Homed', value: either(homed, 'Yes', 'No') },
    { label: 'Runstop', value: either(runstopped, 'Engaged', 'Released') },
    { label: 'Battery', value: battery ? `${batteryText(battery)}, ${battery.supply}` : 'Unknown' },
    ...(model === 'stretch4' ? [{ label: 'Arm reading', value: arm }] : []),
  ];
});

const command = (name: RobotCommand): Promise<void> => call('robot.command', { name });

/** The list shows what the robot says, not what was asked of it. */
function chosen({ target }: Event, present?: string): string {
  const list = target as HTMLSelectElement;
  const { value } = list;
  list.value = present ?? '';
  return value;
}
</script>

<template>
  <SidePanel
    :title="robot.title"
    :hint="robot.model === 'generic' ? 'It has no runstop that Boresight knows. Keep its own within reach.' : undefined"
  >
    <template v-if="robot.modes.length" #badge>
      <label class="row muted"
        >Mode
        <select
          :value="robot.mode"
          :disabled="robot.runstopped"
          @change="call('robot.mode', { mode: chosen($event, robot.mode) })"
        >
          <option v-if="robot.mode && !robot.modes.includes(robot.mode)" disabled>{{ robot.mode }}</option>
          <option v-for="mode in robot.modes" :key="mode">{{ mode }}</option>
        </select>
      </label>
    </template>
    <StatusNote v-if="robot.lastStop" status="warning" :message="robot.lastStop" advice="Nothing resumes by itself." />
    <StatusNote
      v-if="robot.hindrance && !robot.lastStop?.endsWith(robot.hindrance)"
      status="note"
      :message="robot.hindrance"
    />
    <label v-if="robot.actions.length" class="stack muted"
      >Controller
      <select :value="robot.action" @change="call('robot.controller', { action: chosen($event, robot.action) })">
        <option v-for="action in robot.actions" :key="action">{{ action }}</option>
      </select>
    </label>
    <FactList :facts />
    <JogTable :robot :blocked />
    <template #actions>
      <AppButton v-if="robot.runstopped" kind="primary" class="grow" @click="command('release')"
        >Release the runstop…</AppButton
      >
      <template v-else-if="robot.commands.includes('home')">
        <AppButton
          :kind="robot.homed === false ? 'primary' : undefined"
          class="grow"
          :blocked="robot.homed === false ? busy : blocked"
          @click="command('home')"
          >Home…</AppButton
        >
        <AppButton class="grow" :blocked @click="command('stow')">Stow…</AppButton>
      </template>
      <AppButton class="grow" @click="command('stop')">Stop moving</AppButton>
    </template>
  </SidePanel>
</template>

<style scoped>
select {
  color: var(--text);
}
</style>
