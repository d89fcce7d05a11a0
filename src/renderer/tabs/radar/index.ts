import { Radar } from '@lucide/vue';
import type { Tab } from '../tab';
import { guide } from './guide';
import RadarTab from './RadarTab.vue';

export const radarTab: Tab = { id: guide.name, title: 'Radar', icon: Radar, component: RadarTab, guide };
