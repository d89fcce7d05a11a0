import { LandPlot } from '@lucide/vue';
import type { Tab } from '../tab';
import FloorTab from './FloorTab.vue';
import { guide } from './guide';

export const floorTab: Tab = { id: guide.name, title: 'Floor', icon: LandPlot, component: FloorTab, guide };
