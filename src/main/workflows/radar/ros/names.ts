import type { RosLink } from '../../../sources/ros/link';

// The names and types of TIER IV's marker_radar_lidar_calibrator.

const CLOUD = 'sensor_msgs/msg/PointCloud2';
const MARKERS = 'visualization_msgs/msg/MarkerArray';

export const OUTPUT_TYPES = {
  lidar_background_pointcloud: CLOUD,
  radar_background_pointcloud: CLOUD,
  lidar_foreground_pointcloud: CLOUD,
  radar_foreground_pointcloud: CLOUD,
  lidar_colored_clusters: CLOUD,
  lidar_detection_markers: MARKERS,
  radar_detection_markers: MARKERS,
  matches_markers: MARKERS,
  tracking_markers: MARKERS,
  text_markers: 'visualization_msgs/msg/Marker',
  calibration_metrics: 'std_msgs/msg/Float32MultiArray',
};

export interface Output {
  name: keyof typeof OUTPUT_TYPES;
  type: string;
}

const PACKAGES = ['tier4_sensor_calibration_msgs', 'tier4_calibration_msgs'];

/** The full name of one of TIER IV's own types, where either of its packages is installed. */
export const tier4Type = ({ interfaces }: RosLink, name: string): string | undefined =>
  PACKAGES.map((each) => `${each}/${name}`).find((type) => interfaces.has(type));

/** Those whose types this install has. */
export const outputsOn = (link: RosLink): Output[] =>
  (Object.keys(OUTPUT_TYPES) as Output['name'][])
    .map((name) => ({
      name,
      type: (name === 'calibration_metrics' && tier4Type(link, 'msg/CalibrationMetrics')) || OUTPUT_TYPES[name],
    }))
    .filter(({ type }) => link.interfaces.has(type));

export const isOutput = (topic: string): boolean =>
  Object.hasOwn(OUTPUT_TYPES, topic.slice(topic.lastIndexOf('/') + 1));
