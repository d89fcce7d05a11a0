import type { Camera } from '../../../../shared/camera';
import { InputError } from '../../../../shared/errors';
import { StillWatcher } from '../../../calibrations/arm/stillness';
import { isSegment } from '../../../calibrations/arm/stretch';
import type { RawMessage, Topic } from '../../../formats/recording';
import { infoTopicOf } from '../../../formats/ros/image';
import { readJointState } from '../../../formats/ros/robot-messages';
import { sum } from '../../../numerics/statistics';
import type { JointValues } from '../../../robot/kinematics';
import type { Moment } from '../../../sources/ros/live/moment';
import { nowNs } from '../../../sources/ros/protocol';
import { moveThrough } from '../../../sources/ros/robot/motion';
import type { JointSpec } from '../../../sources/ros/robot/profiles';
import type { Live } from '../../live/live';
import { secondsOf } from '../../span';
import { cameraOfMessage, takenFrom } from '../stills';
import { jointTopics, sensorTopic } from '../topics';
import type { Glimpse, Scene } from './desk';
import type { Feed, Visit } from './feed';

/** An older image or joint state says nothing about the present. */
const STALE_S = 3;
/** The camera is let go after this long without a look, since its images are heavy. */
const UNWATCHED_MS = 10_000;

interface Watch {
  key: string;
  topic: Topic;
  watcher: StillWatcher;
  jointsNs: bigint;
  image?: RawMessage;
  camera?: Camera;
  ends: (() => void)[];
}

/** The URDF's joints that one of the driver's stands for. */
const jointsOf = (spec: JointSpec, names: readonly string[]): string[] =>
  names.filter((name) => spec.states.includes(name) || (spec.name === 'arm' && isSegment(name)));

export class LiveFeed implements Feed {
  #watch?: Watch;
  #isVisiting = false;
  readonly #unwatched = setTimeout(() => this.#isVisiting || this.#letGo(), UNWATCHED_MS).unref();

  constructor(private readonly live: Live) {}

  get label(): string {
    return this.live.source.label;
  }

  get simulated(): boolean {
    return this.live.source.simulated;
  }

  origin(): Moment {
    return this.live.source.moment({ clouds: false });
  }

  async glimpse(_: number, scene: Scene): Promise<Glimpse | undefined> {
    const { topic, watcher, image, camera, jointsNs } = this.#watching(scene);
    const isFresh = (atNs: bigint): boolean => secondsOf(nowNs() - atNs) < STALE_S;
    if (!image || watcher.sinceNs === undefined || !isFresh(image.logTimeNs) || !isFresh(jointsNs)) return undefined;
    // Only a joint state can show that the robot was still, and only up to its own time.
    const untilNs = image.logTimeNs < jointsNs ? image.logTimeNs : jointsNs;
    return {
      taken: takenFrom(watcher.stance(), topic, image.data, camera),
      stillS: secondsOf(untilNs - watcher.sinceNs),
    };
  }

  immobile(): string | undefined {
    return this.live.driver.hindrance();
  }

  movable({ robot }: Scene): string[] {
    const names = robot.joints.map(({ name }) => name);
    return this.live.driver.robot?.joints.flatMap((spec) => jointsOf(spec, names)) ?? names;
  }

  async visit({ poses, confirm, signal, keep }: Visit, scene: Scene): Promise<void> {
    const { source, driver } = this.live;
    const watch = this.#watching(scene);
    this.#isVisiting = true;
    await moveThrough(driver, {
      title: 'The arm calibration',
      poses: poses.map((pose) => this.#commanded(pose)),
      confirm,
      signal,
      settleS: Math.max(0.2, scene.request.settings.stillS),
      sample: ({ settledNs }, stopped) => source.next([watch.topic.name], settledNs, stopped),
      keep: ({ jointStates }, [{ data }]) => {
        const { joints, approach } = watch.watcher.stance();
        return keep(takenFrom({ joints: { ...joints, ...jointStates }, approach }, watch.topic, data, watch.camera));
      },
    }).finally(() => (this.#isVisiting = false));
  }

  close(): void {
    clearTimeout(this.#unwatched);
    this.#letGo();
  }

  #commanded(pose: JointValues): JointValues {
    const entries = this.live.driver.require().joints.flatMap((spec) => {
      const parts = jointsOf(spec, Object.keys(pose));
      const [lower, upper] = spec.limits ?? [-Infinity, Infinity];
      return parts.length ? [[spec.name, Math.min(upper, Math.max(lower, sum(parts.map((name) => pose[name]))))]] : [];
    });
    return Object.fromEntries(entries);
  }

  #letGo(): void {
    for (const end of this.#watch?.ends ?? []) end();
    this.#watch = undefined;
  }

  #watching({ robot, request }: Scene): Watch {
    const { source } = this.live;
    this.#unwatched.refresh();
    const topics = source.topics();
    const topic = sensorTopic(topics, source.label, request.setup.topic);
    const [info, joints] = [infoTopicOf(topic, topics), jointTopics(topics).map(({ name }) => name)];
    if (joints.length === 0) throw new InputError(`No node publishes joint states on ${source.label}.`);
    const key = JSON.stringify([topic.name, info?.name, joints, request.settings.stillDeg, robot.name]);
    if (this.#watch && (this.#watch.key === key || this.#isVisiting)) return this.#watch;
    this.#letGo();

    const watch: Watch = { key, topic, watcher: new StillWatcher(robot, request.settings), jointsNs: 0n, ends: [] };
    const listen = (name: string, use: (message: RawMessage) => unknown): void => {
      const tolerant = (message: RawMessage): void => {
        try {
          use(message);
        } catch {
          // A damaged message is as good as none: what it would have told goes stale.
        }
      };
      watch.ends.push(source.listen(name, tolerant));
    };
    listen(topic.name, (message) => (watch.image = message));
    if (info) listen(info.name, ({ data }) => (watch.camera = cameraOfMessage(data, info, topic)));
    for (const name of joints) {
      listen(name, (message) => {
        watch.watcher.add(message.logTimeNs, readJointState(source.correct(message).data, 'cdr').positions);
        watch.jointsNs = message.logTimeNs;
      });
    }
    return (this.#watch = watch);
  }
}
