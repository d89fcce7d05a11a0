import type { Declarations, Values } from './declare';

// The names and defaults are those of TIER IV's marker_radar_lidar_calibrator, so that its parameter files carry over.

export const RADAR_MESSAGE_KINDS = ['radar_tracks', 'radar_scan', 'radar_cloud'] as const;
export type RadarMessageKind = (typeof RADAR_MESSAGE_KINDS)[number];

export const ESTIMATORS = ['yaw_only_rotation_2d', 'svd_2d', 'svd_3d', 'roll_zero_3d'] as const;
export type Estimator = (typeof ESTIMATORS)[number];

const quantity =
  (unit: string) =>
  (value: number, [min, max]: [number, number], label: string, help: string) =>
    ({ kind: 'number', default: value, min, max, unit, label, help }) as const;
const [metres, seconds, degrees] = ['m', 's', '°'].map(quantity);

const count = (value: number, [min, max]: [number, number], label: string, help: string) =>
  ({ kind: 'number', default: value, min, max, integer: true, label, help }) as const;

type Sensor = 'lidar' | 'radar';
type Corner = `${'min' | 'max'}_${'x' | 'y' | 'z'}`;
type Length = ReturnType<typeof metres>;

const TITLES = { lidar: 'Lidar', radar: 'Radar' };

function cropBox<Name extends Sensor>(sensor: Name): Record<`${Name}_initial_crop_box_${Corner}`, Length> {
  const faces = (['min', 'max'] as const).flatMap((end) =>
    ['x', 'y', 'z'].map((axis) => [
      `${sensor}_initial_crop_box_${end}_${axis}`,
      metres(
        end === 'min' ? -50 : 50,
        [-1000, 1000],
        `${TITLES[sensor]} crop box, ${end} ${axis}`,
        `In the ${sensor}'s own frame.`,
      ),
    ]),
  );
  return Object.fromEntries(faces);
}

const useCropBox = (sensor: Sensor) =>
  ({ kind: 'boolean', default: true, label: `Crop the ${sensor}`, help: 'Keep only what is inside its box.' }) as const;
const leaf = (sensor: Sensor): Length =>
  metres(0.1, [0.01, 2], `${TITLES[sensor]} voxel`, "The edge of the background model's voxels.");
const link = (sensor: Sensor): Length =>
  metres(0.5, [0.01, 5], `${TITLES[sensor]} cluster link`, 'Points this close belong to one cluster.');
const spread = (value: number, label: string, help: string): Length => metres(value, [0, 100], label, help);

const method = {
  transformation_type: {
    kind: 'choice',
    default: 'svd_2d',
    choices: [...ESTIMATORS, 'zero_roll_3d'],
    label: 'Estimator',
    help: 'The 3D types need a radar that measures elevation. zero_roll_3d is another name for roll_zero_3d.',
  },
  radar_parallel_frame: {
    kind: 'text',
    default: 'base_link',
    label: 'Radar-parallel frame',
    help: "A vehicle frame whose xy plane is parallel to the radar's.",
  },
  radar_optimization_frame: {
    kind: 'text',
    default: '',
    label: 'Radar-parallel frame, later name',
    help: 'If given, it is used in place of radar_parallel_frame.',
  },
  msg_type: {
    kind: 'choice',
    default: 'auto',
    choices: ['auto', ...RADAR_MESSAGE_KINDS],
    label: 'Radar message',
    help: 'Which kind of topic to look for when none is named.',
  },
  ros_namespace: {
    kind: 'text',
    default: '',
    label: 'ROS namespace',
    help: 'Of the services and topics that a live calibration offers.',
  },
  plain: {
    kind: 'boolean',
    default: false,
    label: "TIER IV's method",
    help: 'No weights, rejection, slant range or rematching, and its own reflector centre.',
  },
  max_initial_calibration_translation_error: metres(1, [0, 1000], 'Largest shift', 'From the initial pose.'),
  max_initial_calibration_rotation_error: degrees(45, [0, 360], 'Largest turn', 'From the initial pose.'),
  max_number_of_combination_samples: count(
    10_000,
    [1, 100_000],
    'Cross-validation subsets',
    'The most subsets of one size. With many pairs fewer are drawn, so that the time stays the same.',
  ),
} as const;

const ours = {
  radar_range_sigma: metres(0.05, [0.001, 5], 'Radar range noise', '1 sigma of one placement.'),
  radar_azimuth_sigma: degrees(0.15, [0.001, 20], 'Radar azimuth noise', '1 sigma, straight ahead.'),
  radar_azimuth_sigma_at_45: degrees(0.5, [0.001, 20], 'Radar azimuth noise at 45°', '1 sigma, 45° to the side.'),
  radar_elevation_sigma: degrees(0.5, [0.001, 20], 'Radar elevation noise', '1 sigma; for the 3D estimators.'),
  radar_position_step: metres(0.2, [0, 2], 'Radar grid', 'The step to which the radar rounds positions.'),
  target_position_sigma: metres(0.05, [0.001, 5], 'Position goal', 'There are enough pairs at this sigma.'),
  target_angle_sigma: degrees(0.25, [0.001, 20], 'Angle goal', 'There are enough pairs at this sigma.'),
  max_placement_range: metres(25, [4, 200], 'Farthest placement', 'No reflector is asked for beyond this.'),
  still_time: seconds(1, [0, 30], 'Still time', 'How long a reflector must stand still.'),
  operator_clearance: metres(1.5, [0, 20], 'Clearance', 'How far people must be from a reflector.'),
  reflector_max_width: metres(0.35, [0.05, 10], 'Widest reflector', 'A wider top is taken for a crouching person.'),
} as const;

const detection = {
  max_calibration_range: metres(50, [1, 1000], 'Working range', 'Half the edge of the working cube.'),
  calibration_max_range: metres(60, [0, 1e6], 'Working range, old name', 'Has no effect.'),
  lidar_background_model_leaf_size: leaf('lidar'),
  radar_background_model_leaf_size: leaf('radar'),
  background_model_timeout: seconds(5, [0, 600], 'Background quiet time', 'It is complete after this long unchanged.'),
  background_extraction_timeout: seconds(15, [0, 600], 'Background time limit', 'It is complete after this long.'),
  min_foreground_distance: metres(0.4, [0, 5], 'Foreground distance', 'From the background; at least two voxels.'),
  ransac_threshold: metres(0.2, [0.005, 2], 'Ground band', 'Also the least height of the foreground.'),
  ransac_max_iterations: count(100, [1, 10_000], 'Ground trials', 'Planes tried in each scan.'),
  lidar_cluster_max_tolerance: link('lidar'),
  lidar_cluster_min_points: count(3, [1, 1e6], 'Smallest lidar cluster', 'In points.'),
  lidar_cluster_max_points: count(2000, [1, 1e7], 'Largest lidar cluster', 'In points.'),
  radar_cluster_max_tolerance: link('radar'),
  radar_cluster_min_points: count(1, [1, 1e6], 'Smallest radar cluster', 'In returns.'),
  radar_cluster_max_points: count(10, [1, 1e7], 'Largest radar cluster', 'In returns.'),
  reflector_radius: metres(0.1, [0.01, 2], 'Reflector radius', "Half the height of the reflector's opening."),
  reflector_max_height: metres(
    1.2,
    [0.1, 10],
    'Tallest reflector',
    'Anything taller is taken for a person. Left as it is, it rises with a radar that is mounted high.',
  ),
  reflector_points_threshold: count(10, [0, 1e6], 'Points for a corner', 'Above this the inner corner is measured.'),
  max_matching_distance: metres(1, [0.01, 50], 'Matching gate', 'Also the least distance between two pairs.'),
} as const;

const tracking = {
  initial_lidar_cov: spread(0.5, 'Lidar track, initial sigma', "A new track's uncertainty."),
  initial_radar_cov: spread(2, 'Radar track, initial sigma', "A new track's uncertainty."),
  lidar_measurement_cov: spread(0.03, 'Lidar track, measurement sigma', 'The noise of one detection.'),
  radar_measurement_cov: spread(0.05, 'Radar track, measurement sigma', 'The noise of one detection.'),
  lidar_process_cov: spread(0.01, 'Lidar track, process sigma', 'The drift allowed for each update.'),
  radar_process_cov: spread(0.01, 'Radar track, process sigma', 'The drift allowed for each update.'),
  lidar_convergence_thresh: spread(0.03, 'Lidar track, converged at', 'The sigma at which a track is accepted.'),
  radar_convergence_thresh: spread(0.03, 'Radar track, converged at', 'The sigma at which a track is accepted.'),
  timeout_thresh: seconds(3, [0.1, 600], 'Track lifetime', 'A track that has not converged by then starts again.'),
  min_frames_for_convergence: count(10, [1, 1000], 'Scans in a track', 'Fewer do after twice the still time.'),
} as const;

export const radarSettings = {
  ...method,
  ...ours,
  ...detection,
  ...tracking,
  use_lidar_initial_crop_box_filter: useCropBox('lidar'),
  ...cropBox('lidar'),
  use_radar_initial_crop_box_filter: useCropBox('radar'),
  ...cropBox('radar'),
} as const satisfies Declarations;

export type RadarSettings = Values<typeof radarSettings>;

export const estimatorOf = ({ transformation_type: type }: RadarSettings): Estimator =>
  type === 'zero_roll_3d' ? 'roll_zero_3d' : type;

export const isPlanar = (estimator: Estimator): boolean => estimator.endsWith('_2d');
