<script setup lang="ts">
import { Plug, Unplug } from '@lucide/vue';
import { computed, onMounted, ref, shallowRef } from 'vue';
import type { RosOffers } from '../../../shared/ipc/live';
import { MAX_DOMAIN_ID, NO_ROS } from '../../../shared/live';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import EmptyState from '../../components/EmptyState.vue';
import { useWorkstation } from '../../stores/workstation';

const workstation = useWorkstation();
const offers = shallowRef<RosOffers>();
const setup = ref('');
const domain = ref('0');
const isDomain = computed(() => /^\d+$/.test(domain.value.trim()) && Number(domain.value) <= MAX_DOMAIN_ID);
const blocked = computed(() =>
  isDomain.value ? workstation.busy : `A domain id is a whole number from 0 to ${MAX_DOMAIN_ID}.`,
);

function show(next: RosOffers): void {
  if (!offers.value?.suggested) domain.value = String(next.suggested?.domainId ?? 0);
  offers.value = next;
  setup.value = next.suggested?.setup ?? '';
}

const choose = async (): Promise<void> => show(await call('live.chooseSetup'));
const connect = (): unknown =>
  blocked.value ?? call('live.connect', { setup: setup.value, domainId: Number(domain.value) });
onMounted(async () => show(await call('live.offers')));
</script>

<template>
  <EmptyState v-if="offers && !offers.installs.length" :icon="Unplug" title="Working offline" :text="NO_ROS">
    <AppButton @click="choose">Choose a setup file…</AppButton>
  </EmptyState>
  <EmptyState
    v-else-if="offers"
    :icon="Plug"
    title="Connect to a robot"
    text="Connecting moves nothing. To rehearse without a robot, run “boresight simulate --domain 42” in a terminal and connect to domain 42."
  >
    <div class="form">
      <label for="ros-install" class="muted">ROS 2 install</label>
      <select id="ros-install" v-model="setup" :title="setup">
        <option v-for="install in offers.installs" :key="install.setup" :value="install.setup">
          {{ install.title }}{{ install.setup && ` (${install.setup})` }}
        </option>
      </select>
      <AppButton @click="choose">Other…</AppButton>
      <label for="ros-domain" class="muted">Domain id</label>
      <input
        id="ros-domain"
        v-model="domain"
        type="text"
        inputmode="numeric"
        :aria-invalid="!isDomain"
        @keydown.enter="connect"
      />
      <AppButton kind="primary" :blocked @click="connect">Connect</AppButton>
    </div>
  </EmptyState>
</template>

<style scoped>
.form {
  display: grid;
  grid-template-columns: auto 300px auto;
  align-items: center;
  gap: 8px 10px;
  text-align: left;
}
</style>
