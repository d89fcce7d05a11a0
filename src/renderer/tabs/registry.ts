import { Database, History, Joystick, LayoutDashboard, Package, Table2 } from '@lucide/vue';
import { h } from 'vue';
import { armTab } from './arm';
import { bodyShapeTab } from './body-shape';
import { cameraTab } from './camera';
import DataTab from './data/DataTab.vue';
import ExportTab from './export/ExportTab.vue';
import FleetTab from './fleet/FleetTab.vue';
import { floorTab } from './floor';
import HistoryTab from './history/HistoryTab.vue';
import { handEyeTab } from './hand-eye';
import { kinematicTab } from './kinematic';
import { lidarTab } from './lidar';
import OverviewTab from './overview/OverviewTab.vue';
import { radarTab } from './radar';
import RobotTab from './robot/RobotTab.vue';
import { selfFilterTab } from './self-filter';
import { stopZonesTab } from './stop-zones';
import type { Tab } from './tab';

const CALIBRATION_GROUPS: Tab[][] = [
  [lidarTab, floorTab, selfFilterTab, bodyShapeTab, stopZonesTab, radarTab],
  [cameraTab, handEyeTab, armTab, kinematicTab],
];

/** The list of tabs draws a line between these. */
export const TAB_GROUPS: Tab[][] = [
  [
    {
      id: 'overview',
      title: 'Overview',
      icon: LayoutDashboard,
      component: () => h(OverviewTab, { tabs: CALIBRATION_GROUPS.flat() }),
    },
    { id: 'data', title: 'Data', icon: Database, component: DataTab },
    { id: 'robot', title: 'Robot', icon: Joystick, component: RobotTab },
  ],
  ...CALIBRATION_GROUPS,
  [
    { id: 'export', title: 'Export', icon: Package, component: ExportTab },
    { id: 'history', title: 'History', icon: History, component: HistoryTab },
    { id: 'fleet', title: 'Fleet', icon: Table2, component: FleetTab },
  ],
];

export const TABS = TAB_GROUPS.flat();
