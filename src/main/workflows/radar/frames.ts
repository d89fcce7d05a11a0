import type { Vec3 } from '../../../shared/vector';
import type { Frame } from '../../calibrations/radar/detect/detector';
import type { RawMessage } from '../../formats/recording';
import { createScanReader } from '../../formats/ros/point-cloud';
import { createRadarReader, radarKindOf } from '../../formats/ros/radar';
import { secondsOf, windowOf } from '../span';
import type { Reading } from '../workflow';
import type { SensorTopics } from './topics';

/** After a gap in the scans, more messages than this would outgrow the limit on a radar cluster's size. */
const MOST_RADAR_MESSAGES = 5;

/** Gives a frame for each lidar scan, with the radar's points since the scan before. Times count from `startNs`. */
export function frameAssembler(topics: SensorTopics, startNs: bigint): (message: RawMessage) => Frame | undefined {
  const [readScan, readRadar] = [createScanReader(topics.lidar), createRadarReader(topics.radar)];
  // A radar cloud is dense enough alone, so only the newest counts.
  const kept = radarKindOf(topics.radar) === 'radar_cloud' ? 1 : MOST_RADAR_MESSAGES;
  let waiting: Vec3[][] = [];
  return ({ topic, logTimeNs, data }) => {
    if (topic === topics.radar.name) waiting = [...waiting, readRadar(data).points].slice(-kept);
    if (topic !== topics.lidar.name) return undefined;
    const returns = waiting.length > 0 ? waiting.flat() : undefined;
    waiting = [];
    return { timeS: secondsOf(logTimeNs - startNs), scan: readScan(data).records(), returns };
  };
}

/** Each frame's scan lasts only until the next. */
export async function* framesOf(reading: Reading, topics: SensorTopics): AsyncGenerator<Frame> {
  const { source } = reading;
  const assemble = frameAssembler(topics, source.startNs);
  for await (const message of source.messages({
    topics: [topics.lidar.name, topics.radar.name],
    ...windowOf(reading),
  })) {
    const frame = assemble(message);
    if (frame) yield frame;
  }
}
