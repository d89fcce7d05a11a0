// Where samples come from, one at a time.
import type { SourceSpec } from '../../../../shared/source';
import { CancelledError } from '../../../jobs/job';
import type { JointValues } from '../../../robot/kinematics';
import type { Moment } from '../../../sources/ros/live/moment';
import type { Confirm } from '../../../sources/ros/robot/driver';
import type { Taken } from '../../../sources/sample-log';
import type { Glimpse, Scene } from './desk';
import type { AskDesk } from './desk-thread';

export interface Visit {
  poses: JointValues[];
  confirm: Confirm;
  signal?: AbortSignal;
  keep(taken: Taken): Promise<void>;
}

export interface Feed {
  label: string;
  simulated: boolean;
  /** What holds the robot's own description. */
  origin(): SourceSpec | Moment;
  /** Live data has only the present. */
  glimpse(timeS: number, scene: Scene): Promise<Glimpse | undefined>;
  /** Why the robot cannot be sent to poses now. */
  immobile(): string | undefined;
  /** The joints that a visit can move. Left out: all. */
  movable?(scene: Scene): string[];
  visit?(visit: Visit, scene: Scene): Promise<void>;
  close?(): void;
}

/** The demo arm goes wherever it is sent at once, and stays there until the playhead moves. */
function demoArmFeed(recorded: Feed, seed: number, ask: AskDesk): Feed {
  let [playheadS, present, isSent]: [number, Glimpse | undefined, boolean] = [0, undefined, false];
  return {
    ...recorded,
    async glimpse(timeS, scene) {
      isSent &&= timeS === playheadS;
      playheadS = timeS;
      return isSent ? present : (present = await recorded.glimpse(timeS, scene));
    },
    immobile: () => undefined,
    async visit({ poses, signal, keep }) {
      for (const joints of poses) {
        if (signal?.aborted) throw new CancelledError();
        const from = present?.taken.record.joints ?? joints;
        const approach = Object.fromEntries(
          Object.keys(joints).map((name) => [name, Math.sign(joints[name] - from[name])]),
        );
        [present, isSent] = [{ taken: await ask('photograph', seed, { joints, approach }), stillS: Infinity }, true];
        await keep(present.taken);
      }
    },
  };
}

export function recordedFeed(spec: SourceSpec, named: Pick<Feed, 'label' | 'simulated'>, ask: AskDesk): Feed {
  const recorded: Feed = {
    label: named.label,
    simulated: named.simulated,
    origin: () => spec,
    glimpse: (timeS, scene) => ask('glimpse', spec, timeS, scene),
    immobile: () => 'A recording cannot be moved. Connect to the robot on the Robot tab.',
  };
  return spec.kind === 'demo' && spec.robot.toLowerCase() === 'arm'
    ? demoArmFeed(recorded, spec.seed ?? 1, ask)
    : recorded;
}
