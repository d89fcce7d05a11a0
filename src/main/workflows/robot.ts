import type { AlignSetup } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import { IDENTITY, type Pose } from '../../shared/pose';
import type { PosedRobot } from '../../shared/robot/posed';
import type { Description } from '../formats/description/read';
import type { Topic } from '../formats/recording';
import { topicRole } from '../formats/ros/codec';
import { robotTree, type JointValues } from '../robot/kinematics';
import type { Joint, Robot as Model } from '../robot/model';
import type { FrameEdge } from '../robot/transform-tree';
import { jointsAt, readRobotState } from '../sources/robot-state';
import type { Source } from '../sources/source';
import type { Request } from './workflow';

/** The robot as it stood at one moment, from TF and from its description. */
export interface Robot {
  /** There is neither TF nor a description. */
  unknown: boolean;
  edges: { tf: FrameEdge[]; urdf: FrameEdge[] };
  warnings: string[];
  joints: JointValues;
  /** `T_parent_child`. By default the description answers where TF has a gap. */
  pose(parent: string, child: string, from?: Exclude<AlignSetup['guess'], 'none'>): Pose | undefined;
  parentOf(frame: string): string | undefined;
  /** Its description, where it has one that can be read. */
  described?: { description: Description; model: Model };
  /** How it stands in a frame that is one of its links, or is tied to one. */
  stanceIn(frame: string): Omit<PosedRobot, 'model'> | undefined;
}

/** Latched topics are published once; streamed ones all the time. */
export function robotTopics(topics: readonly Topic[]): { latched: Topic[]; streamed: Topic[] } {
  const withRole = (...roles: string[]): Topic[] => topics.filter((topic) => roles.includes(topicRole(topic)));
  return { latched: withRole('tf-static', 'description'), streamed: withRole('tf', 'joints') };
}

export const recordedDescription = (text: string | undefined): Description | undefined =>
  text === undefined ? undefined : { text, fileName: '/robot_description' };

/** A description that the user gave must be readable. A recorded one that is not only costs its benefits. */
async function readModel(
  { text, fileName }: Description,
  isGiven: boolean,
  warnings: string[],
): Promise<Model | undefined> {
  const { parseUrdf } = await import('../robot/urdf');
  try {
    return parseUrdf(text, fileName);
  } catch (error) {
    if (isGiven || !(error instanceof InputError)) throw error;
    warnings.push(error.message);
    return undefined;
  }
}

/** Where joint states are silent TF may tell, and where that is too a joint is unknown. */
function unreported(
  model: Model,
  joints: JointValues,
  byTf: (joint: Joint) => Pose | undefined,
): Pick<PosedRobot, 'edges' | 'unknown'> {
  const silent = model.joints.filter(({ name, type }) => type !== 'fixed' && !Object.hasOwn(joints, name));
  const edges = new Map(
    silent.flatMap((joint) =>
      [byTf(joint)].filter((pose) => pose !== undefined).map((pose) => [joint.name, pose] as const),
    ),
  );
  return { edges, unknown: silent.filter(({ name, mimic }) => !mimic && !edges.has(name)).map(({ name }) => name) };
}

/** Reads TF and joint states only around the moment, however long the recording is. */
export async function readRobot(
  source: Source,
  at: { logTimeNs: bigint; stampNs?: bigint },
  urdf: Request['urdf'],
): Promise<Robot> {
  const state = await readRobotState(source, { startNs: at.logTimeNs, endNs: at.logTimeNs });
  const { tree, warnings } = state;
  const description = urdf ?? recordedDescription(state.urdf);
  const model = description && (await readModel(description, urdf !== undefined, warnings));
  const joints = jointsAt(state.jointStates, at.stampNs);
  const described = model && robotTree(model, joints);
  const edges = { tf: tree.edges(), urdf: described?.edges() ?? [] };
  const everyEdge = [...edges.tf, ...edges.urdf];
  return {
    unknown: everyEdge.length === 0,
    edges,
    warnings,
    joints,
    pose(parent, child, from = 'auto') {
      // The second lookup serves a lidar whose clock is not TF's.
      const byTf = from === 'urdf' ? undefined : (tree.lookup(parent, child, at.stampNs) ?? tree.lookup(parent, child));
      return byTf ?? (from === 'tf' ? undefined : described?.lookup(parent, child));
    },
    parentOf: (frame) => everyEdge.find(({ child }) => child === frame)?.parent,
    described: model && description && { description, model },
    stanceIn(frame) {
      const T_frame_root =
        model &&
        (tree.lookup(frame, model.root, at.stampNs) ??
          described?.lookup(frame, model.root) ??
          (frame === model.root ? IDENTITY : undefined));
      return (
        model &&
        T_frame_root && {
          T_frame_root,
          joints,
          ...unreported(model, joints, (joint) => tree.lookup(joint.parent, joint.child, at.stampNs)),
        }
      );
    },
  };
}
