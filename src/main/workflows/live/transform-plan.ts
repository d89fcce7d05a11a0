import { CALIBRATION_NAMES } from '../../../shared/calibrations';
import type { LeftOut } from '../../../shared/live';
import { fromRows, invert, type Pose } from '../../../shared/pose';
import type { ProjectState } from '../../../shared/project';
import { frameName } from '../../robot/transform-tree';

export const FLOOR_PLANE = 'floor_plane';

export interface Edge {
  parent: string;
  child: string;
}

export interface TransformPlan {
  sent: (Edge & { pose: Pose })[];
  leftOut: LeftOut[];
  simulated: boolean;
}

/** Which frame hangs from which. */
class Forest {
  readonly #parents = new Map<string, string>();
  readonly #frames = new Set<string>();

  add({ parent, child }: Edge): void {
    if (!this.#parents.has(child)) this.#parents.set(child, parent);
    this.#frames.add(parent).add(child);
  }

  has(frame: string): boolean {
    return this.#frames.has(frame);
  }

  /** Why the edge would break the tree, if it would. */
  objection({ parent, child }: Edge): string | undefined {
    const present = this.#parents.get(child);
    if (present === parent)
      return `the robot already publishes ${child} in ${parent}, and the reverse would form a loop`;
    if (present) return `${child} already has the parent ${present}, and cannot have a second`;
    const above = new Set([parent]);
    for (const frame of above) above.add(this.#parents.get(frame) ?? frame);
    return above.has(child) ? `${parent} already hangs from ${child}, so it would form a loop` : undefined;
  }
}

/** What can go on /tf_static beside the edges that the robot publishes or describes. */
export function planTransforms(
  state: Pick<ProjectState, 'calibrations'>,
  edges: readonly Edge[],
  { allowSimulated = false } = {},
): TransformPlan {
  const forest = new Forest();
  for (const edge of edges) forest.add(edge);
  const plan: TransformPlan = { sent: [], leftOut: [], simulated: false };
  const send = (parent: string, child: string, pose: Pose): boolean => {
    if (forest.objection({ parent, child })) return false;
    forest.add({ parent, child });
    return plan.sent.push({ parent, child, pose }) > 0;
  };

  for (const name of CALIBRATION_NAMES) {
    const { current, stale } = state.calibrations[name];
    const unfit = stale
      ? 'the result is stale'
      : current?.simulated && !allowSimulated
        ? 'the result is simulated and this robot is not'
        : undefined;
    for (const transform of current?.transforms ?? []) {
      const [parent, child, pose] = [
        frameName(transform.parent),
        frameName(transform.child),
        fromRows(transform.matrix),
      ];
      if (unfit) {
        plan.leftOut.push({ parent, child, reason: unfit });
        continue;
      }
      plan.simulated ||= current?.simulated ?? false;
      const reason = forest.objection({ parent, child });
      // A new frame goes below the robot and not above its root, which odometry may claim later.
      const ways = [(): boolean => send(parent, child, pose), (): boolean => send(child, parent, invert(pose))];
      const isSent = (forest.has(child) && !forest.has(parent) ? ways.reverse() : ways).some((way) => way());
      const standIn = name === 'floor' ? FLOOR_PLANE : `${child}_calibrated`;
      const taken = forest.has(standIn);
      const hasStandIn =
        !taken && (name === 'floor' ? send(child, standIn, invert(pose)) : !isSent && send(parent, standIn, pose));
      if (!isSent) plan.leftOut.push({ parent, child, reason: reason ?? '', ...(hasStandIn && { instead: standIn }) });
      if (taken && name === 'floor')
        plan.leftOut.push({ parent: child, child: standIn, reason: `another node already publishes ${standIn}` });
    }
  }
  return plan;
}
