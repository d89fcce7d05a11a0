import { BASE_LINK } from '../../../shared/frames';
import { compose } from '../../../shared/pose';
import { shapesOf } from '../../../shared/robot/posed';
import type { PlacedShape } from '../../../shared/solid';
import { STRETCH4_BODY } from '../../calibrations/lidar/stretch-body';
import type { Lidar } from '../../calibrations/solver';
import type { Part } from '../../robot/parts';
import { isStretchRig, type Rig } from './rig';

async function partsOf({ robot: { described } }: Rig): Promise<{ parts: Part[]; problems: string[] }> {
  if (!described) return { parts: [], problems: [] };
  const { loadParts } = await import('../../formats/description/meshes');
  return loadParts(described.model, described.description, ['collision', 'visual']);
}

/** A Stretch whose description or meshes are missing gets the room that a stowed one fills. */
function bodyAround(rig: Rig, loaded: { parts: Part[]; problems: string[] }, frame: string): PlacedShape[] {
  const [stance, robot] = [rig.robot.stanceIn(frame), rig.robot.described?.model];
  const described = stance && robot ? shapesOf({ ...stance, model: { parts: loaded.parts, robot } }) : [];
  const T_lidar_base =
    (described.length === 0 || loaded.problems.length > 0) && isStretchRig(rig) && rig.robot.pose(frame, BASE_LINK);
  return T_lidar_base
    ? [...described, ...STRETCH4_BODY.map(({ shape, pose }) => ({ shape, pose: compose(T_lidar_base, pose) }))]
    : described;
}

const keyOf = ({ shape, pose }: PlacedShape): string =>
  JSON.stringify([shape.kind === 'mesh' ? shape.id : shape, pose]);

/** The arm may stand differently in each capture, so the mask covers all of its places. */
export async function maskedLidars(rigs: readonly Rig[]): Promise<Lidar[]> {
  const loaded = await Promise.all(rigs.map(partsOf));
  return rigs[0].lidars.map(({ frame }) => {
    const shapes = rigs.flatMap((rig, index) => bodyAround(rig, loaded[index], frame));
    return { frame, body: [...new Map(shapes.map((placed) => [keyOf(placed), placed])).values()] };
  });
}
