import { Radar } from '@lucide/vue';
import type { Tab } from '../tab';
import { guide } from './guide';
import LidarTab from './LidarTab.vue';

export const lidarTab: Tab = { id: guide.name, title: 'Lidars', icon: Radar, component: LidarTab, guide };
