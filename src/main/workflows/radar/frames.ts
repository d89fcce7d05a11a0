import type { Vec3 } from '../../../shared/vector';
import type { Frame } from '../../calibrations/radar/detect/detector';
import type { RawMessage } from '../../formats/recording';
import { createScanReader } from '../../formats/ros/point-cloud';
import { createRadarReader, radarKindOf } from '../../formats/ros/radar';
import { secondsOf, windowOf } from '../span';
import type { Reading } from '../workflow';
import type { SensorTopics } from './topics';

/** After a gap in the scans, older messages than these may show the scene as it no longer is. */
const MOST_RADAR_MESSAGES = 5;

/** A greater step between stamps is a clock that was set. */
const LONGEST_STEP_S = 60;

/** Seconds from `startNs`. It runs by the scans' stamps, and by the log where those are missing, stuck or jump. */
function clockFrom(startNs: bigint): (stampNs: bigint, logTimeNs: bigint) => number {
  let last = { timeS: 0, stampNs: 0n, logTimeNs: startNs };
  return (stampNs, logTimeNs) => {
    const stampedS = last.stampNs ? secondsOf(stampNs - last.stampNs) : 0;
    const stepS = stampedS > 0 && stampedS < LONGEST_STEP_S ? stampedS : secondsOf(logTimeNs - last.logTimeNs);
    last = { timeS: last.timeS + stepS, stampNs, logTimeNs };
    return last.timeS;
  };
}

/** Gives a frame for each lidar scan, with the radar's points since the scan before. Times count from `startNs`. */
export function frameAssembler(topics: SensorTopics, startNs: bigint): (message: RawMessage) => Frame | undefined {
  const [readScan, readRadar] = [createScanReader(topics.lidar), createRadarReader(topics.radar)];
  // A radar cloud is dense enough alone, so only the newest counts.
  const kept = radarKindOf(topics.radar) === 'radar_cloud' ? 1 : MOST_RADAR_MESSAGES;
  const clock = clockFrom(startNs);
  let waiting: Vec3[][] = [];
  return ({ topic, logTimeNs, data }) => {
    if (topic === topics.radar.name) waiting = [...waiting, readRadar(data).points].slice(-kept);
    if (topic !== topics.lidar.name) return undefined;
    const [scan, radarMessages] = [readScan(data), waiting.length];
    const returns = radarMessages > 0 ? waiting.flat() : undefined;
    waiting = [];
    return { timeS: clock(scan.stampNs, logTimeNs), scan: scan.records(), returns, radarMessages };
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
