import { Hand } from '@lucide/vue';
import type { Tab } from '../tab';
import ArmTab from './ArmTab.vue';
import { guide } from './guide';

export const armTab: Tab = { id: guide.name, title: 'Arm', icon: Hand, component: ArmTab, guide };
