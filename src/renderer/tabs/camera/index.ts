import { Camera } from '@lucide/vue';
import type { Tab } from '../tab';
import CameraTab from './CameraTab.vue';
import { guide } from './guide';

export const cameraTab: Tab = { id: guide.name, title: 'Cameras', icon: Camera, component: CameraTab, guide };
