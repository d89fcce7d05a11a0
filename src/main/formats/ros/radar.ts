import type { RadarMessageKind } from '../../../shared/settings/radar';
import { add, vectorAt, type Vec3 } from '../../../shared/vector';
import { frameName } from '../../robot/transform-tree';
import { fileError } from '../files';
import type { Topic } from '../recording';
import { topicProblem, topicRole } from './codec';
import { shortType } from './definitions';
import { createScanReader } from './point-cloud';
import { Wire } from './wire';

export interface RadarMessage {
  frame: string;
  stampNs: bigint;
  points: Vec3[];
}

/** Any point cloud may be a radar's. */
export function radarKindOf(topic: Topic): RadarMessageKind | undefined {
  if (topicProblem(topic)) return undefined;
  if (shortType(topic.type) === 'radar_msgs/RadarTracks') return 'radar_tracks';
  if (shortType(topic.type) === 'radar_msgs/RadarScan') return 'radar_scan';
  return topicRole(topic) === 'cloud' ? 'radar_cloud' : undefined;
}

function readTrack(wire: Wire): Vec3 {
  wire.bytes(16); // uuid
  const position: Vec3 = [wire.float64(), wire.float64(), wire.float64()];
  wire.bytes(9 * 8 + 2); // velocity, acceleration, size, classification
  wire.float32(); // The first covariance, after the padding that CDR puts before it.
  wire.bytes(23 * 4);
  return position;
}

function readReturn(wire: Wire): Vec3 {
  const [range, azimuth, elevation] = [wire.float32(), wire.float32(), wire.float32()];
  wire.bytes(2 * 4); // doppler_velocity, amplitude
  const level = range * Math.cos(elevation);
  return [level * Math.cos(azimuth), level * Math.sin(azimuth), range * Math.sin(elevation)];
}

function cloudReader(topic: Topic): (data: Uint8Array) => RadarMessage {
  const read = createScanReader(topic);
  return (data) => {
    const scan = read(data);
    const { count, xyz, origin } = scan.cloud();
    const points = Array.from({ length: count }, (_, i) => add(vectorAt(xyz, 3 * i), origin));
    return { frame: scan.frame, stampNs: scan.stampNs, points };
  };
}

function listReader(topic: Topic, readItem: (wire: Wire) => Vec3): (data: Uint8Array) => RadarMessage {
  return (data) => {
    try {
      const wire = new Wire(data, topic.encoding);
      const { frame, stampNs } = wire.header();
      return { frame: frameName(frame), stampNs, points: wire.sequence(() => readItem(wire)) };
    } catch (error) {
      throw fileError(topic.name, error);
    }
  };
}

/** Drivers leave unused slots at zero or NaN. */
const isReturn = (point: Vec3): boolean => point.every(Number.isFinite) && point.some((value) => value !== 0);

/** Reads RadarTracks, RadarScan and point clouds, from ROS 1 or 2, with or without a definition. */
export function createRadarReader(topic: Topic): (data: Uint8Array) => RadarMessage {
  const kind = radarKindOf(topic);
  const readItem = kind === 'radar_tracks' ? readTrack : kind === 'radar_scan' ? readReturn : undefined;
  const read = readItem ? listReader(topic, readItem) : cloudReader(topic);
  return (data) => {
    const message = read(data);
    return { ...message, points: message.points.filter(isReturn) };
  };
}
