import type { Loss, LossStage } from '../../../../shared/radar';

/** For each stage: a few words to read from afar, and what to do. */
const STAGES: Record<LossStage, [headline: string, advice: string]> = {
  'radar-data': ['No radar data', "Check the radar's topic and its driver."],
  crop: ['Outside the working area', 'Come nearer, or widen the crop boxes and max_calibration_range.'],
  'lidar-returns': ['No reflector in sight', 'Stand the reflector where the lidar has a clear view of it.'],
  ground: ['Lost in the ground', 'Use open, level ground, and raise the reflector to the height of the radar.'],
  'lidar-background': ['Too near the background', 'Move it into the open, or learn the background again without it.'],
  'cluster-size': ['Wrong number of points', 'Change its distance, or the limits on lidar cluster size.'],
  shape: ['Put it down and step away', 'If nobody is near it, check reflector_max_height and reflector_max_width.'],
  'radar-returns': ['Radar does not see it', "Turn its opening to the radar, and set it at the radar's height."],
  'radar-background': ['Hidden in radar clutter', 'Move it a metre or two, or learn the background again.'],
  matching: ['Sensors do not agree', 'Check its facing and the initial pose, or raise max_matching_distance.'],
  clearance: ['Step away', 'The radar cannot tell a reflector from a person beside it.'],
  duplicate: ['Move to a new place', 'One pair for each place is enough.'],
  tracking: ['Hold still', 'Steady the tripod. If the radar wavers there, try nearer to straight ahead.'],
};

export function lossAt(stage: LossStage, message: string): Loss {
  const [headline, advice] = STAGES[stage];
  return { stage, headline, message, advice };
}
