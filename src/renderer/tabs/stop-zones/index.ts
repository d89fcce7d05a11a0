import { OctagonAlert } from '@lucide/vue';
import type { Tab } from '../tab';
import StopZonesTab from './StopZonesTab.vue';

export const stopZonesTab: Tab = { id: 'stop-zones', title: 'Stop zones', icon: OctagonAlert, component: StopZonesTab };
