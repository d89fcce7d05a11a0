import rviz from '../../../../resources/rviz/boresight.rviz?raw';
import { InputError } from '../../../shared/errors';
import type { BroadcastView } from '../../../shared/live';
import { quaternionOf, translationOf } from '../../../shared/pose';
import type { ProjectState } from '../../../shared/project';
import { encodeMessage } from '../../formats/ros/codec';
import type { Publisher } from '../../sources/ros/link';
import { momentSource } from '../../sources/ros/live/moment';
import { nowNs } from '../../sources/ros/protocol';
import { until } from '../../sources/ros/robot/driver';
import { headerOf } from '../../sources/simulator/streams';
import { readRobot } from '../robot';
import type { Live } from './live';
import { COMBINED_TOPIC, INLIERS_TOPIC, MergedCloud } from './merged-cloud';
import { planTransforms, type TransformPlan } from './transform-plan';

export const RVIZ_CONFIGURATION = rviz;
const TF_TYPE = 'tf2_msgs/msg/TFMessage';
const REVIEW_MS = 1000;

export interface BroadcastOptions {
  allowSimulated?: boolean;
  onChange?: (view: BroadcastView) => void;
}

/** Keeps the accepted results on ROS 2. The plan is made again as results and the robot's own tree change. */
export class Broadcast {
  view: BroadcastView = { transforms: [], leftOut: [], simulated: false, topics: [COMBINED_TOPIC, INLIERS_TOPIC] };
  readonly #clouds: MergedCloud;
  #transforms?: Publisher;
  #timer?: NodeJS.Timeout;
  #planned = '';
  #closed = false;

  private constructor(
    private readonly live: Live,
    private readonly project: () => ProjectState,
    private readonly options: BroadcastOptions,
  ) {
    this.#clouds = new MergedCloud(live.source);
  }

  static async start(live: Live, project: () => ProjectState, options: BroadcastOptions = {}): Promise<Broadcast> {
    requireTransforms(project());
    // A static transform cannot be taken back from those who heard it, so the robot's own must be known first.
    await live.discover();
    await until(() => live.source.robotTopics().every((name) => live.source.feeds.get(name)?.count), 3);
    const broadcast = new Broadcast(live, project, options);
    await broadcast.#review().catch((error: unknown) => {
      broadcast.close();
      throw error;
    });
    broadcast.#reviewLater();
    return broadcast;
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#clouds.close();
    this.#transforms?.close();
  }

  async #review(): Promise<void> {
    const { source, driver } = this.live;
    const now = momentSource(source.moment({ clouds: false }));
    const robot = await readRobot(now, { logTimeNs: now.startNs }, undefined);
    if (this.#closed) return;
    const state = this.project();
    const allowSimulated = this.options.allowSimulated || source.simulated || !driver.robot;
    const [align, floor] = [state.calibrations.align, state.calibrations.floor].map(({ current, stale }) =>
      stale || (current?.simulated && !allowSimulated) ? undefined : current,
    );
    this.#clouds.calibrated = { robot, align, floor };
    this.#clouds.follow((align ?? floor)?.sensors.map(({ topic }) => topic) ?? []);
    // The description counts too: a joint that is not on /tf yet will be.
    this.#publish(planTransforms(state, [...robot.edges.tf, ...robot.edges.urdf], { allowSimulated }));
  }

  /** A review that fails leaves the last plan standing. */
  #reviewLater(): void {
    const review = (): unknown =>
      this.#review()
        .catch(console.error)
        .then(() => this.#reviewLater());
    if (!this.#closed) this.#timer = setTimeout(review, REVIEW_MS);
  }

  #publish(plan: TransformPlan): void {
    if (JSON.stringify(plan) === this.#planned) return;
    this.#planned = JSON.stringify(plan);
    // The odd nanoseconds tell this message from any other node's.
    const stampNs = nowNs() + BigInt(1 + Math.floor(Math.random() * 999_999));
    this.live.source.ownStamps.add(stampNs);
    const transforms = plan.sent.map(({ parent, child, pose }) => {
      const [[x, y, z], [qx, qy, qz, w]] = [translationOf(pose), quaternionOf(pose)];
      const transform = { translation: { x, y, z }, rotation: { x: qx, y: qy, z: qz, w } };
      return { header: headerOf(stampNs, parent), child_frame_id: child, transform };
    });
    this.#transforms ??= this.live.link.advertise('/tf_static', TF_TYPE, { latched: true });
    this.#transforms.publish(encodeMessage(TF_TYPE, { transforms }));
    this.view = {
      ...this.view,
      transforms: plan.sent.map(({ parent, child }) => ({ parent, child })),
      leftOut: plan.leftOut,
      simulated: plan.simulated,
    };
    this.options.onChange?.(this.view);
  }
}

export function requireTransforms({ calibrations, robotName }: ProjectState): void {
  if (!Object.values(calibrations).some(({ current }) => current?.transforms.length)) {
    throw new InputError(`${robotName} has no accepted transform to broadcast. Calibrate, and accept the result.`);
  }
}
