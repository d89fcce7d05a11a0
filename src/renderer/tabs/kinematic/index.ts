import { Bot } from '@lucide/vue';
import type { Tab } from '../tab';
import { guide } from './guide';
import KinematicTab from './KinematicTab.vue';

export const kinematicTab: Tab = { id: guide.name, title: 'Kinematics', icon: Bot, component: KinematicTab, guide };
