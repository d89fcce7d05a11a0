import type { AlignSetup } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import type { Pose } from '../../shared/pose';
import type { Solid } from '../../shared/solid';
import type { Topic } from '../formats/recording';
import { topicRole } from '../formats/ros/codec';
import { robotSolids, robotTree } from '../robot/kinematics';
import type { Robot as Model } from '../robot/model';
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
  /** `T_parent_child`. By default the description answers where TF has a gap. */
  pose(parent: string, child: string, from?: Exclude<AlignSetup['guess'], 'none'>): Pose | undefined;
  parentOf(frame: string): string | undefined;
  /** The description's primitives. Empty if it has none, or no such link. */
  solidsIn(frame: string, kinds?: readonly ('collision' | 'visual')[]): Solid[];
}

/** Latched topics are published once; streamed ones all the time. */
export function robotTopics(topics: readonly Topic[]): { latched: Topic[]; streamed: Topic[] } {
  const withRole = (...roles: string[]): Topic[] => topics.filter((topic) => roles.includes(topicRole(topic)));
  return { latched: withRole('tf-static', 'description'), streamed: withRole('tf', 'joints') };
}

/** A description that the user gave must be readable. A recorded one that is not only costs its benefits. */
async function readModel(
  given: Request['urdf'],
  recorded: string | undefined,
  warnings: string[],
): Promise<Model | undefined> {
  const text = given?.text ?? recorded;
  if (text === undefined) return undefined;
  const { parseUrdf } = await import('../robot/urdf');
  try {
    return parseUrdf(text, given?.fileName ?? '/robot_description');
  } catch (error) {
    if (given || !(error instanceof InputError)) throw error;
    warnings.push(error.message);
    return undefined;
  }
}

/** Reads TF and joint states only around the moment, however long the recording is. */
export async function readRobot(
  source: Source,
  at: { logTimeNs: bigint; stampNs?: bigint },
  urdf: Request['urdf'],
): Promise<Robot> {
  const state = await readRobotState(source, { startNs: at.logTimeNs, endNs: at.logTimeNs });
  const { tree, warnings } = state;
  const model = await readModel(urdf, state.urdf, warnings);
  const joints = jointsAt(state.jointStates, at.stampNs);
  const described = model && robotTree(model, joints);
  const edges = { tf: tree.edges(), urdf: described?.edges() ?? [] };
  const everyEdge = [...edges.tf, ...edges.urdf];
  return {
    unknown: everyEdge.length === 0,
    edges,
    warnings,
    pose(parent, child, from = 'auto') {
      // The second lookup serves a lidar whose clock is not TF's.
      const byTf = from === 'urdf' ? undefined : (tree.lookup(parent, child, at.stampNs) ?? tree.lookup(parent, child));
      return byTf ?? (from === 'tf' ? undefined : described?.lookup(parent, child));
    },
    parentOf: (frame) => everyEdge.find(({ child }) => child === frame)?.parent,
    solidsIn: (frame, kinds = ['collision', 'visual']) =>
      model && described?.has(frame) ? kinds.flatMap((kind) => robotSolids(model, kind, frame, joints)) : [],
  };
}
