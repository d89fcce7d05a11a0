import { Bot, Database, LayoutDashboard, Package } from '@lucide/vue';
import { h } from 'vue';
import DataTab from './data/DataTab.vue';
import ExportTab from './export/ExportTab.vue';
import { floorTab } from './floor';
import { kinematicTab } from './kinematic';
import { lidarTab } from './lidar';
import OverviewTab from './overview/OverviewTab.vue';
import RobotTab from './robot/RobotTab.vue';
import type { Tab } from './tab';

const CALIBRATION_TABS: Tab[] = [lidarTab, floorTab, kinematicTab];

export const TABS: Tab[] = [
  {
    id: 'overview',
    title: 'Overview',
    icon: LayoutDashboard,
    component: () => h(OverviewTab, { tabs: CALIBRATION_TABS }),
  },
  { id: 'data', title: 'Data', icon: Database, component: DataTab },
  { id: 'robot', title: 'Robot', icon: Bot, component: RobotTab },
  ...CALIBRATION_TABS,
  { id: 'export', title: 'Export', icon: Package, component: ExportTab },
];
