import { Eraser } from '@lucide/vue';
import type { Tab } from '../tab';
import { guide } from './guide';
import SelfFilterTab from './SelfFilterTab.vue';

export const selfFilterTab: Tab = {
  id: guide.name,
  title: 'Self-filter',
  icon: Eraser,
  component: SelfFilterTab,
  guide,
};
