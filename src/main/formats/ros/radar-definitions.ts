/** The package radar_msgs, which a db3 does not embed and the library of common types lacks. */
export const RADAR_DEFINITIONS: Readonly<Record<string, string>> = {
  'radar_msgs/RadarTracks': 'std_msgs/Header header\nradar_msgs/RadarTrack[] tracks',
  'radar_msgs/RadarTrack': [
    'unique_identifier_msgs/UUID uuid',
    'geometry_msgs/Point position',
    ...['velocity', 'acceleration', 'size'].map((name) => `geometry_msgs/Vector3 ${name}`),
    'uint16 classification',
    ...['position', 'velocity', 'acceleration', 'size'].map((name) => `float32[6] ${name}_covariance`),
  ].join('\n'),
  'radar_msgs/RadarScan': 'std_msgs/Header header\nradar_msgs/RadarReturn[] returns',
  'radar_msgs/RadarReturn': ['range', 'azimuth', 'elevation', 'doppler_velocity', 'amplitude']
    .map((name) => `float32 ${name}`)
    .join('\n'),
};
