import { Pentagon } from '@lucide/vue';
import type { Tab } from '../tab';
import BodyShapeTab from './BodyShapeTab.vue';
import { guide } from './guide';

export const bodyShapeTab: Tab = {
  id: guide.name,
  title: 'Body shape',
  icon: Pentagon,
  component: BodyShapeTab,
  guide,
};
