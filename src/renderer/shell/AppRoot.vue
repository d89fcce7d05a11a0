<script setup lang="ts">
import { TooltipProvider } from 'reka-ui';
import { watch } from 'vue';
import { useNotices } from '../stores/notices';
import { useWorkstation } from '../stores/workstation';
import DropTarget from './DropTarget.vue';
import NoticeList from './NoticeList.vue';
import ProjectShell from './ProjectShell.vue';
import StartScreen from './StartScreen.vue';
import StatusBar from './StatusBar.vue';

const workstation = useWorkstation();
const notices = useNotices();

// What went wrong with one file is no news once another has opened.
watch([() => workstation.project?.folder, () => workstation.source?.serial], () => notices.clear());
</script>

<template>
  <TooltipProvider :delay-duration="250" disable-hoverable-content>
    <DropTarget v-if="workstation.ready">
      <ProjectShell v-if="workstation.project" :key="workstation.project.folder" :project="workstation.project" />
      <StartScreen v-else />
      <StatusBar />
      <NoticeList />
    </DropTarget>
  </TooltipProvider>
</template>
