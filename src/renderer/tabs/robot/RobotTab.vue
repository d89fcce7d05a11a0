<script setup lang="ts">
import { RefreshCw, Unplug } from '@lucide/vue';
import { call } from '../../bridge';
import AppButton from '../../components/AppButton.vue';
import FindingList from '../../components/FindingList.vue';
import SidePanel from '../../components/SidePanel.vue';
import { useLive } from '../../stores/live';
import { useWorkstation } from '../../stores/workstation';
import SourceScene from '../data/SourceScene.vue';
import BroadcastCard from './BroadcastCard.vue';
import ConnectForm from './ConnectForm.vue';
import RobotPanel from './RobotPanel.vue';

const workstation = useWorkstation();
const live = useLive();
</script>

<template>
  <div class="page-head row">
    <h1 class="grow">Robot</h1>
    <template v-if="workstation.source?.live">
      <AppButton kind="quiet" :icon="RefreshCw" @click="call('live.reconnect')">Reconnect</AppButton>
      <AppButton kind="quiet" :icon="Unplug" @click="call('live.disconnect')">Disconnect</AppButton>
    </template>
  </div>
  <div v-if="workstation.source?.live" class="split">
    <div class="stack">
      <SourceScene />
      <FindingList :findings="live.view?.findings ?? []" />
      <BroadcastCard />
    </div>
    <RobotPanel v-if="live.robot" :robot="live.robot" />
    <SidePanel v-else title="No robot driver" hint="Sensors can be calibrated without one.">
      <p class="muted">
        A Stretch appears here once its stretch_driver runs, and any other robot once it offers a FollowJointTrajectory
        action.
      </p>
    </SidePanel>
  </div>
  <ConnectForm v-else />
</template>
