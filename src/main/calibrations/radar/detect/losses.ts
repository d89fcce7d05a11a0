import type { Loss, LossStage } from '../../../../shared/radar';

/** For each stage: a word or two to read from afar, and what to do. */
const STAGES: Record<LossStage, [headline: string, advice: string]> = {
  'radar-data': ['No radar', "Check the radar's topic and its driver."],
  crop: ['Too far', 'Come nearer, or widen the crop boxes and max_calibration_range.'],
  'lidar-returns': ['Not seen', 'Stand the reflector where the lidar has a clear view of it.'],
  ground: ['Too low', 'Use open, level ground, and raise the reflector to the height of the radar.'],
  'lidar-background': ['Blocked', 'Move it into the open, or learn the background again without it.'],
  'cluster-size': ['Bad range', 'Change its distance, or the limits on lidar cluster size.'],
  shape: ['Set down', 'If nobody is near it, check reflector_max_height and reflector_max_width.'],
  'radar-returns': ['No echo', "Turn its opening to the radar, and set it at the radar's height."],
  'radar-background': ['Clutter', 'Move it a metre or two, or learn the background again.'],
  matching: ['No match', 'Check its facing and the initial pose, or raise max_matching_distance.'],
  clearance: ['Step away', 'The radar cannot tell a reflector from a person beside it.'],
  duplicate: ['Move on', 'One pair for each place is enough.'],
  tracking: ['Wait', 'Steady the tripod. If the radar wavers there, try nearer to straight ahead.'],
};

export function lossAt(stage: LossStage, message: string): Loss {
  const [headline, advice] = STAGES[stage];
  return { stage, headline, message, advice };
}
