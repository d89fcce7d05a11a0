<script setup lang="ts">
import { RadioTower } from '@lucide/vue';
import { computed, ref } from 'vue';
import { leftOutText } from '../../../shared/live';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import StatusIcon from '../../components/StatusIcon.vue';
import { useLive } from '../../stores/live';
import { useSession } from '../../stores/session';

const live = useLive();
const session = useSession();
const starting = ref(false);
const broadcast = computed(() => live.view?.broadcast);
const blocked = computed(() => {
  if (starting.value) return "Reading the robot's own transforms…";
  const accepted = Object.values(session.project.calibrations).some(({ current }) => current?.transforms.length);
  return accepted ? undefined : 'Accept a result first.';
});

async function start(): Promise<void> {
  starting.value = true;
  await call('live.broadcast', { on: true }).finally(() => (starting.value = false));
}
</script>

<template>
  <section class="card stack box" aria-label="Broadcast">
    <div class="row">
      <div class="grow">
        <h2>Broadcast</h2>
        <p class="muted">
          {{
            broadcast
              ? `On /tf_static, with ${broadcast.topics.join(' and ')}.`
              : 'Show the accepted results to RViz and other nodes.'
          }}
        </p>
      </div>
      <StatusBadge v-if="broadcast?.simulated" status="simulated" />
      <AppButton kind="quiet" @click="call('live.saveRviz')">Save RViz configuration…</AppButton>
      <AppButton v-if="broadcast" @click="call('live.broadcast', { on: false })">End broadcast</AppButton>
      <AppButton v-else :icon="RadioTower" :blocked @click="start">Broadcast</AppButton>
    </div>
    <ul v-if="broadcast" class="small">
      <li v-for="{ parent, child } in broadcast.transforms" :key="child" class="row">
        <StatusIcon status="good" />{{ child }} in {{ parent }}
      </li>
      <li v-for="(each, index) in broadcast.leftOut" :key="index" class="row">
        <StatusIcon :status="each.instead ? 'note' : 'warning'" />{{ leftOutText(each) }}
      </li>
    </ul>
  </section>
</template>

<style scoped>
.box {
  flex: none;
  padding: 10px 12px;
}
li {
  align-items: flex-start;
  padding-block: 2px;
}
</style>
