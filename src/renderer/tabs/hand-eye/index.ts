import { ScanEye } from '@lucide/vue';
import type { Tab } from '../tab';
import { guide } from './guide';
import HandEyeTab from './HandEyeTab.vue';

export const handEyeTab: Tab = { id: guide.name, title: 'Hand-eye', icon: ScanEye, component: HandEyeTab, guide };
