import type { Cloud } from '../../../shared/cloud';
import { BASE_FOOTPRINT, BASE_LINK } from '../../../shared/frames';
import { compose, fromRows, fromTranslation, IDENTITY, invert, type Pose } from '../../../shared/pose';
import type { Outcome } from '../../../shared/result';
import { createScanReader, type Scan } from '../../formats/ros/point-cloud';
import type { Publisher } from '../../sources/ros/link';
import type { LiveSource } from '../../sources/ros/live/live-source';
import { nowNs } from '../../sources/ros/protocol';
import { byAlignment } from '../aligned';
import { lidarTopics } from '../lidar-topics';
import type { Robot } from '../robot';
import { CLOUD_TYPE, xyzCloudMessage } from '../../sources/cloud-message';

export const COMBINED_TOPIC = '/lidar_combined';
export const INLIERS_TOPIC = '/lidar_floor_inliers';
const FIELDS = ['x', 'y', 'z', 'intensity'];
const PAIR_NS = 50_000_000n;
const FLOOR_BAND_M = 0.05;

export interface Calibrated {
  robot: Robot;
  align?: Outcome;
  floor?: Outcome;
}

/** Real returns only, four values each. */
function merge(clouds: readonly { cloud: Cloud; pose: Pose }[]): Float32Array {
  const merged = new Float32Array(4 * clouds.reduce((sum, { cloud }) => sum + cloud.count, 0));
  let at = 0;
  for (const {
    cloud: { count, xyz, intensity, origin },
    pose,
  } of clouds) {
    const T = compose(pose, fromTranslation(origin));
    for (let i = 0; i < count; i++) {
      const x = xyz[3 * i],
        y = xyz[3 * i + 1],
        z = xyz[3 * i + 2];
      const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
      if (!(size > 0 && size < Infinity)) continue;
      for (let row = 0; row < 12; row += 4) merged[at++] = T[row] * x + T[row + 1] * y + T[row + 2] * z + T[row + 3];
      merged[at++] = intensity?.[i] ?? 0;
    }
  }
  return merged.subarray(0, at);
}

function nearFloor(points: Float32Array, T_floor_frame: Pose): Float32Array {
  const [a, b, c, d] = T_floor_frame.slice(8, 12);
  const kept = new Float32Array(points.length);
  let at = 0;
  for (let i = 0; i < points.length; i += 4) {
    if (Math.abs(a * points[i] + b * points[i + 1] + c * points[i + 2] + d) >= FLOOR_BAND_M) continue;
    for (let field = 0; field < 4; field++) kept[at++] = points[i + field];
  }
  return kept.subarray(0, at);
}

/** The clouds' frame is base_footprint as TF has it, so that they agree with all else that RViz draws. */
function placement(
  { robot, align, floor }: Calibrated,
  lidars: readonly string[],
): { frame: string; poses: (Pose | undefined)[]; T_floor_frame?: Pose } {
  const measured = floor?.transforms.at(0);
  const poseIn = (frame: string, other: string): Pose | undefined =>
    frame === other ? IDENTITY : ((align && byAlignment(robot, align, frame, other)) ?? robot.pose(frame, other));
  const base = measured?.child ?? [BASE_LINK, lidars[0]].find((frame) => poseIn(frame, lidars[0])) ?? lidars[0];
  const T_floor_base = measured && fromRows(measured.matrix);
  const T_footprint_base = robot.pose(BASE_FOOTPRINT, base) ?? T_floor_base;
  const T_frame_base = T_footprint_base ?? IDENTITY;
  return {
    frame: T_footprint_base ? BASE_FOOTPRINT : base,
    poses: lidars.map((lidar) => poseIn(base, lidar)).map((pose) => pose && compose(T_frame_base, pose)),
    T_floor_frame: T_floor_base ? compose(T_floor_base, invert(T_frame_base)) : T_footprint_base && IDENTITY,
  };
}

/** Publishes the lidars merged by the accepted results, and their floor. It works only while somebody subscribes. */
export class MergedCloud {
  calibrated?: Calibrated;
  readonly #combined: Publisher;
  readonly #inliers: Publisher;
  readonly #waiting = new Map<string, Scan>();
  #ends: (() => void)[] = [];
  #topics: string[] = [];

  constructor(private readonly source: LiveSource) {
    this.#combined = source.link.advertise(COMBINED_TOPIC, CLOUD_TYPE);
    this.#inliers = source.link.advertise(INLIERS_TOPIC, CLOUD_TYPE);
  }

  /** `preferred` are the topics that the calibration used. */
  follow(preferred: readonly string[]): void {
    const published = this.source.link.topics();
    const wanted =
      this.#combined.listeners + this.#inliers.listeners > 0
        ? preferred.length > 0
          ? preferred
          : lidarTopics(published)
        : [];
    const topics = published
      .filter(({ name }) => wanted.includes(name))
      .sort((a, b) => wanted.indexOf(a.name) - wanted.indexOf(b.name));
    if (topics.map(({ name }) => name).join() === this.#topics.join()) return;
    this.#stop();
    this.#topics = topics.map(({ name }) => name);
    this.#ends = topics.map((topic) =>
      this.source.listen(topic.name, ({ data }) => {
        try {
          this.#add(topic.name, createScanReader(topic)(data));
        } catch {
          // A scan that cannot be read is left out here; Check names the cause.
        }
      }),
    );
  }

  close(): void {
    this.#stop();
    this.#combined.close();
    this.#inliers.close();
  }

  #stop(): void {
    for (const end of this.#ends) end();
    this.#waiting.clear();
  }

  #add(topic: string, scan: Scan): void {
    this.#waiting.set(topic, scan);
    const isNear = ({ stampNs }: Scan): boolean =>
      stampNs - scan.stampNs <= PAIR_NS && scan.stampNs - stampNs <= PAIR_NS;
    const scans = this.#topics.flatMap((name) => this.#waiting.get(name) ?? []).filter(isNear);
    if (!this.calibrated || scans.length < this.#topics.length) return;
    this.#waiting.clear();
    const { frame, poses, T_floor_frame } = placement(
      this.calibrated,
      scans.map((each) => each.frame),
    );
    const points = merge(poses.flatMap((pose, index) => (pose ? [{ cloud: scans[index].cloud(), pose }] : [])));
    const publish = (publisher: Publisher, values: Float32Array): unknown =>
      publisher.publish(xyzCloudMessage(values, nowNs(), frame, FIELDS));
    if (this.#combined.listeners > 0) publish(this.#combined, points);
    if (this.#inliers.listeners > 0 && T_floor_frame) publish(this.#inliers, nearFloor(points, T_floor_frame));
  }
}
