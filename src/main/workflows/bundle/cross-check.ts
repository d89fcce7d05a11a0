import { InputError, messageOf } from '../../../shared/errors';
import type { CrossCheck } from '../../../shared/export';
import { fromRows, poseError, type Pose } from '../../../shared/pose';
import { quantity } from '../../../shared/kinematic-review';
import { BUNDLE } from '../../project/bundle/manifest';
import { frameName, TransformTree } from '../../robot/transform-tree';
import { parseUrdf } from '../../robot/urdf';
import { alignedFrames, alignedPose } from '../aligned';
import type { Accepted, ExportFile, Reloaded, ReloadedPose } from '../exporters/exporter';

const TOLERANCE = 1e-8;
/** Files that start from different mounts are pointed out from here on: 0.1 mm, or 0.006°. */
const WORTH_A_NOTE = 1e-4;

type Edge = Omit<ReloadedPose, 'expected'>;

/** Each element of the matrix, since an angle would hide a mirror or a scale. NaN stays NaN. */
const largestGap = (values: readonly number[], expected: readonly number[]): number =>
  values.length === expected.length
    ? values.reduce(
        (most, value, at) => Math.max(most, Math.abs(value - expected[at]) / Math.max(1, Math.abs(expected[at]))),
        0,
      )
    : NaN;

/** What the accepted results say. An alignment links every two of its lidars. */
function measuredEdges(accepted: Accepted): Edge[] {
  return Object.values(accepted).flatMap((result) => {
    if (result.calibration !== 'align')
      return result.transforms.map(({ parent, child, matrix }) => ({ parent, child, pose: fromRows(matrix) }));
    const frames = alignedFrames(result);
    return frames.flatMap((parent, at) =>
      frames.slice(at + 1).flatMap((child) => {
        const pose = alignedPose(result, parent, child);
        return pose ? [{ parent, child, pose }] : [];
      }),
    );
  });
}

function treeOf(edges: readonly Edge[]): TransformTree {
  const tree = new TransformTree();
  for (const { parent, child, pose } of edges) tree.add(parent, child, pose);
  return tree;
}

/** A file is held to a result where it gives that very transform, or both frames in a common parent. */
function poseIn(edges: readonly Edge[], { parent, child }: Edge): Pose | undefined {
  const ends = [parent, child].map(frameName);
  const near = edges.filter((edge) => ends.includes(frameName(edge.child)));
  return treeOf(near).lookup(parent, child);
}

function gapsOf(reloaded: readonly Reloaded[], measured: readonly Edge[]): { what: string; gap: number }[] {
  const edges = reloaded.filter((each) => 'pose' in each);
  const gapOf = ({ parent, child }: Edge, pose?: Pose, expected?: Pose): { what: string; gap: number }[] =>
    pose && expected ? [{ what: `${child} in ${parent}`, gap: largestGap(pose, expected) }] : [];
  return [
    ...measured.flatMap((edge) => gapOf(edge, poseIn(edges, edge), edge.pose)),
    // A pose that is not a number is in no tree, and must not go unnoticed for that.
    ...edges.flatMap((edge) => gapOf(edge, edge.pose, edge.pose.every(Number.isFinite) ? edge.expected : edge.pose)),
    ...reloaded.flatMap((each) =>
      'values' in each ? [{ what: each.name, gap: largestGap(each.values, each.expected) }] : [],
    ),
  ];
}

/** A transform that rests on a mount as well as on a result may have started from another mount than the URDF did. */
function differencesFrom(urdf: TransformTree, path: string, reloaded: readonly Reloaded[]): string[] {
  return reloaded.flatMap((each) => {
    if (!('pose' in each) || !each.expected) return [];
    const { distanceM, angleRad } = poseError(each.pose, urdf.lookup(each.parent, each.child) ?? each.pose);
    if (Math.max(distanceM, angleRad) < WORTH_A_NOTE) return [];
    return `${path} has ${each.child} ${quantity(distanceM, 'm')} and ${quantity(angleRad, 'rad')} from where ${BUNDLE.urdf} has it, since only the URDF holds every result. Use one of the two.`;
  });
}

const refusal = (path: string, cause: string): InputError =>
  new InputError(`Nothing was exported, because ${path} does not read back as it should: ${cause}`);

async function reloadFile({ path, text, reload }: ExportFile): Promise<Reloaded[]> {
  try {
    return (await reload?.(text)) ?? [];
  } catch (error) {
    throw refusal(path, messageOf(error));
  }
}

/** Reads each file as its consumer would, and refuses the export unless all give the accepted results' numbers. */
export async function crossCheck(
  files: readonly ExportFile[],
  accepted: Accepted,
): Promise<{ checks: CrossCheck[]; notes: string[] }> {
  const measured = measuredEdges(accepted);
  const described = files.find(({ path }) => path === BUNDLE.urdf);
  const joints = described ? parseUrdf(described.text, described.path).joints : [];
  const urdf = treeOf(joints.flatMap((joint) => (joint.type === 'fixed' ? [{ ...joint, pose: joint.origin }] : [])));
  const [checks, notes]: [CrossCheck[], string[]] = [[], []];
  for (const file of files) {
    const reloaded = await reloadFile(file);
    // One calibration's own description has the other calibrations' frames as they were.
    const gaps = gapsOf(reloaded, file.urdf ? [] : measured);
    const wrong = gaps.find(({ gap }) => !(gap <= (file.tolerance ?? TOLERANCE)));
    if (wrong) throw refusal(file.path, `${wrong.what} is off by ${wrong.gap.toPrecision(2)}.`);
    if (gaps.length === 0) continue;
    const compared = new Set(gaps.map(({ what }) => what)).size;
    checks.push({
      path: file.path,
      compared,
      largestDifference: gaps.reduce((most, { gap }) => Math.max(most, gap), 0),
    });
    if (!file.urdf) notes.push(...differencesFrom(urdf, file.path, reloaded));
  }
  return { checks, notes };
}
