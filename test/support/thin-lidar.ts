import { Random } from '../../src/main/numerics/random';
import { castRays } from '../../src/main/sources/simulator/raycast';
import { FRONT_LIDAR, type Vehicle } from '../../src/main/sources/simulator/vehicle/vehicle';
import { invert } from '../../src/shared/pose';
import { placeSolids } from '../../src/shared/solid';
import { ZERO } from '../../src/shared/vector';

const { channels, columns, aim, maxRangeM, noiseM, dropoutShare } = FRONT_LIDAR;
/** Shares no factor with the number of channels. */
const STILL_STRIDE = 37;
/** No person or tripod reaches farther than this from the middle of any of its parts. */
const REACH_M = 0.45;

const columnOf = (azimuthRad: number) => (azimuthRad - aim(0, 0, 0)[0]) / (aim(0, 1, 0)[0] - aim(0, 0, 0)[0]);

/**
 * The vehicle with scans that cost a quarter as much: every ray that meets the operator or the tripod, and a fixed
 * sample of the scene that stands still.
 */
export function withThinLidar(vehicle: Vehicle) {
  const { channelErrors } = vehicle.lidar;
  const rays = new Float32Array(3 * channels * columns);
  for (let ray = 0; ray < channels * columns; ray++) {
    const [azimuth, up] = aim(ray % channels, Math.floor(ray / channels), 0);
    rays.set([Math.cos(up) * Math.cos(azimuth), Math.cos(up) * Math.sin(azimuth), Math.sin(up)], 3 * ray);
  }
  const empty = vehicle.lidar.scan(0);
  const [view, xyz] = [new DataView(empty.bytes.buffer), new Float32Array(2 * rays.length)];
  let stillLength = 0;
  for (let at = 0; at < empty.bytes.length; at += STILL_STRIDE * empty.strideBytes) {
    for (const offset of [0, 4, 8]) xyz[stillLength++] = view.getFloat32(at + offset, true);
  }

  function scan(index: number) {
    const random = new Random(stillLength, index);
    const solids = placeSolids(invert(vehicle.T_base_lidar), vehicle.yard.scene.movers(index / 10));
    const isMet = new Uint8Array(columns);
    for (const { pose } of solids) {
      const [azimuth, half] = [Math.atan2(pose[7], pose[3]), REACH_M / Math.hypot(pose[3], pose[7])];
      isMet.fill(1, ...[azimuth - half, azimuth + half].map((end) => Math.max(0, Math.round(columnOf(end)))));
    }
    let length = stillLength;
    for (let from = isMet.indexOf(1), to; from >= 0; from = isMet.indexOf(1, to)) {
      to = isMet.includes(0, from) ? isMet.indexOf(0, from) : columns;
      const part = rays.subarray(3 * channels * from, 3 * channels * to);
      const ranges = new Float32Array(part.length / 3).fill(maxRangeM);
      castRays(part, solids, ranges);
      for (let ray = 0; ray < ranges.length; ray++) {
        if (ranges[ray] === maxRangeM || random.uniform() < dropoutShare) continue;
        const rangeM = ranges[ray] + channelErrors[ray % channels].rangeM + random.gaussian(noiseM);
        for (let axis = 0; axis < 3; axis++) xyz[length++] = part[3 * ray + axis] * rangeM;
      }
    }
    return { count: length / 3, bytes: new Uint8Array(xyz.buffer), strideBytes: 12, xyzOffset: 0, origin: ZERO };
  }
  return { ...vehicle, lidar: { scan } };
}
