import type { PointRecords } from '../../../shared/cloud';
import { compose, invert, type Pose } from '../../../shared/pose';
import { placeSolids, type Solid } from '../../../shared/solid';
import { ZERO } from '../../../shared/vector';
import { Random } from '../../numerics/random';
import { SCAN_PERIOD_S, type LidarModel } from './lidar-models';
import { castRays } from './raycast';
import type { Scene } from './scenes';

/** The layout of Hesai's driver. `datatype` is PointField's: 4 uint16, 7 float32, 8 float64. */
export const POINT_STEP = 26;
export const POINT_FIELDS = [
  { name: 'x', offset: 0, datatype: 7, count: 1 },
  { name: 'y', offset: 4, datatype: 7, count: 1 },
  { name: 'z', offset: 8, datatype: 7, count: 1 },
  { name: 'intensity', offset: 12, datatype: 7, count: 1 },
  { name: 'ring', offset: 16, datatype: 4, count: 1 },
  { name: 'timestamp', offset: 18, datatype: 8, count: 1 },
];

/** Moving limbs are posed this often in a scan. */
const LIMB_SLICES = 16;

export interface Mounting {
  model: LidarModel;
  T_base_lidar: Pose;
  /** The robot's body, in the base frame. */
  body: readonly Solid[];
  /** Parts of it that move even while a scan is made. */
  limbs?: (timeS: number) => readonly Solid[];
  scene: Scene;
  T_world_base: (timeS: number) => Pose;
  seed: number;
}

/** One lidar on a robot in a scene. Any scan can be asked for, in any order, and is always the same. */
export class SimulatedLidar {
  readonly channelErrors: readonly { rangeM: number; elevationRad: number }[];
  #mounting: Mounting;
  /** Drawing from a table is several times faster than a fresh Gaussian for each of millions of returns. */
  readonly #noiseM: Float32Array;
  readonly #bytes: Uint8Array;
  #rays?: { reported: Float32Array; actual: Float32Array };
  #still?: { T_world_base: Pose; ranges: Float32Array };

  constructor(mounting: Mounting) {
    const { model, seed } = (this.#mounting = mounting);
    const random = new Random(seed);
    this.channelErrors = Array.from({ length: model.channels }, () => ({
      rangeM: model.rangeOffsetM + random.gaussian(model.channelRangeM),
      elevationRad: random.gaussian(model.channelElevationRad),
    }));
    this.#noiseM = new Float32Array(2 ** 16);
    for (let i = 0; i < 2 ** 16; i += 2) this.#noiseM[i + 1] = -(this.#noiseM[i] = random.gaussian(model.noiseM));
    this.#bytes = new Uint8Array(model.channels * model.columns * POINT_STEP);
  }

  /** For a robot whose joints have moved. */
  wear(body: readonly Solid[]): void {
    this.#mounting = { ...this.#mounting, body };
    this.#still = undefined;
  }

  /** The bytes last until the next call. A missing return is NaN. */
  scan(index: number, stampS = 0): PointRecords {
    const { model, seed } = this.#mounting;
    if (!this.#rays || !model.repeats) this.#rays = this.#aim(index);
    const ranges = this.#trueRanges(this.#rays.actual, index * SCAN_PERIOD_S);
    const directions = this.#rays.reported;
    const view = new DataView(this.#bytes.buffer);
    const random = new Random(seed, index);
    const noiseM = this.#noiseM;
    for (let column = 0, ray = 0; column < model.columns; column++) {
      const timeS = stampS + (SCAN_PERIOD_S * column) / model.columns;
      for (let channel = 0; channel < model.channels; channel++, ray++) {
        const bits = random.bits();
        const exact = ranges[ray] + this.channelErrors[channel].rangeM + noiseM[bits & 0xffff];
        const lost = ranges[ray] >= model.maxRangeM || bits >>> 16 < model.dropoutShare * 2 ** 16;
        const range = lost ? NaN : Math.floor(exact / model.rangeStepM + 0.5) * model.rangeStepM;
        const at = ray * POINT_STEP;
        view.setFloat32(at, directions[3 * ray] * range, true);
        view.setFloat32(at + 4, directions[3 * ray + 1] * range, true);
        view.setFloat32(at + 8, directions[3 * ray + 2] * range, true);
        view.setFloat32(at + 12, lost ? 0 : 200 / (1 + ranges[ray]), true);
        view.setUint16(at + 16, channel, true);
        view.setFloat64(at + 18, timeS, true);
      }
    }
    const ring = model.hasRing ? ({ offset: 16, sizeBytes: 2 } as const) : undefined;
    return { count: ranges.length, bytes: this.#bytes, strideBytes: POINT_STEP, xyzOffset: 0, ring, origin: ZERO };
  }

  /** Where the driver says the rays point, and where the channels' errors send them. */
  #aim(scan: number): { reported: Float32Array; actual: Float32Array } {
    const { model } = this.#mounting;
    const [reported, actual] = [0, 1].map((errorFactor) => {
      const directions = new Float32Array(3 * model.channels * model.columns);
      for (let at = 0; at < directions.length; at += 3) {
        const channel = (at / 3) % model.channels;
        const [azimuth, nominal] = model.aim(channel, Math.floor(at / 3 / model.channels), scan);
        const elevation = nominal + errorFactor * this.channelErrors[channel].elevationRad;
        directions[at] = Math.cos(elevation) * Math.cos(azimuth);
        directions[at + 1] = Math.cos(elevation) * Math.sin(azimuth);
        directions[at + 2] = Math.sin(elevation);
      }
      return directions;
    });
    return { reported, actual };
  }

  #trueRanges(directions: Float32Array, timeS: number): Float32Array {
    const { model, scene, body, limbs, T_base_lidar } = this.#mounting;
    const T_world_base = this.#mounting.T_world_base(timeS);
    const T_lidar_world = invert(compose(T_world_base, T_base_lidar));
    if (!model.repeats || !this.#still?.T_world_base.every((value, i) => value === T_world_base[i])) {
      const ranges = new Float32Array(directions.length / 3).fill(model.maxRangeM);
      castRays(
        directions,
        [...placeSolids(invert(T_base_lidar), body), ...placeSolids(T_lidar_world, scene.solids)],
        ranges,
      );
      this.#still = { T_world_base, ranges };
    }
    if (!scene.movers && !limbs) return this.#still.ranges;
    const ranges = this.#still.ranges.slice();
    if (scene.movers) castRays(directions, placeSolids(T_lidar_world, scene.movers(timeS)), ranges);
    for (let slice = 0; limbs && slice < LIMB_SLICES; slice++) {
      const [start, end] = [slice, slice + 1].map((edge) => Math.floor((edge * ranges.length) / LIMB_SLICES));
      const solids = placeSolids(invert(T_base_lidar), limbs(timeS + ((slice + 0.5) / LIMB_SLICES) * SCAN_PERIOD_S));
      castRays(directions.subarray(3 * start, 3 * end), solids, ranges.subarray(start, end));
    }
    return ranges;
  }
}
