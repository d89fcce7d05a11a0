// Where the boards are, which way round they were seen and how they are gripped, all from the data.
import {
  axisOf,
  compose,
  fromTranslation,
  IDENTITY,
  invert,
  poseError,
  transformPoint,
  type Pose,
} from '../../../shared/pose';
import { DEGREE, dot } from '../../../shared/vector';
import { poseAt, trace } from '../../numerics/bundle/path';
import { mirroredPose, poseFromPoints, poseFromRays } from '../../numerics/planar-pose';
import { bestBy, spreadOut, sum } from '../../numerics/statistics';
import { laserPoint, shiftedProjection } from './corner';
import { pathOf, type Sensor } from './model';
import { adjustAlone, problemOf } from './problem';
import { sixOf } from './urdf-model';
import { cornersOf, gridOf, type BoardFrame, type Shot, type View } from './views';

/** A guess further off than this is not a rough one but another grip altogether. */
export const SAME_GRIP_RAD = 45 * DEGREE;
const MOST_VOTERS = 60;

export const sensorPose = ({ sensor, readings }: View, values: Float64Array): Pose =>
  trace(pathOf(sensor, readings), values);

/** `T_root_board` as one view has it, and from a camera also the mirror image of that. */
function boardPoses(shot: Shot, view: View, values: Float64Array): Pose[] {
  const { sensor, points, info } = view;
  const corners = cornersOf(shot, values);
  if (sensor.kind === 'chain') return [sensorPose(view, values)];
  if (sensor.kind === 'laser') {
    const inRoot = points.map((point) => transformPoint(trace(pathOf(sensor, point), values), laserPoint(point)));
    return [poseFromPoints(corners, inRoot)].filter((pose) => pose.every(Number.isFinite));
  }
  const P = shiftedProjection(info?.P ?? [], values, sensor.shiftsAt);
  const T_lens_board = poseFromRays(
    corners,
    points.map(([u, v]) => [(u - P[2]) / P[0], (v - P[6]) / P[5]]),
  );
  const T_root_lens = compose(sensorPose(view, values), fromTranslation([-P[3] / P[0], -P[7] / P[5], 0]));
  const poses = [T_lens_board, mirroredPose(corners, T_lens_board)].map((pose) => compose(T_root_lens, pose));
  return poses.filter((pose) => pose.every(Number.isFinite));
}

const holderOf = (shot: Shot): View | undefined => shot.views.find(({ sensor }) => sensor.kind === 'chain');

function sightingsOf(shot: Shot, values: Float64Array): { view: View; pose: Pose }[] {
  const seeing = shot.views.filter(({ sensor }) => sensor.kind !== 'chain');
  return seeing.flatMap((view) =>
    boardPoses(shot, view, values)
      .slice(0, 1)
      .map((pose) => ({ view, pose })),
  );
}

/** 2 for boards that lie alike, -2 for one that is turned half round in its plane. */
const alikeness = (a: Pose, b: Pose): number => dot(axisOf(a, 0), axisOf(b, 0)) + dot(axisOf(a, 1), axisOf(b, 1));
const mostTypical = (poses: readonly Pose[], voters = poses): Pose | undefined =>
  bestBy(poses, (pose) => sum(voters.map((other) => Math.max(0, alikeness(pose, other)))));

/** For each chain that holds a board, `T_guessed_seen`: how most sightings differ from its guessed grip. */
export function gripErrors(shots: readonly Shot[], values: Float64Array): Map<Sensor, Pose> {
  const errors = new Map<Sensor, Pose>();
  for (const sensor of new Set(shots.flatMap((shot) => holderOf(shot)?.sensor ?? []))) {
    const held = spreadOut(
      shots.filter((shot) => holderOf(shot)?.sensor === sensor),
      MOST_VOTERS,
    );
    const seen = held.flatMap((shot) => {
      const T_guessed_root = invert(sensorPose(holderOf(shot) as View, values));
      return sightingsOf(shot, values).map(({ pose }) => compose(T_guessed_root, pose));
    });
    // The guess has a vote, which settles a tie.
    errors.set(sensor, mostTypical(seen, [...seen, IDENTITY]) ?? IDENTITY);
  }
  return errors;
}

export const angleOf = (pose: Pose): number => poseError(IDENTITY, pose).angleRad;

export const inFrame = (shots: readonly Shot[], frame: BoardFrame): Shot[] =>
  shots.map((shot) => ({ ...shot, grid: gridOf(shot.board, frame) }));

/** Nothing in a URDF-era file tells which board frame its grips assume, but the two differ by half a turn. */
export function likelierFrame(shots: readonly Shot[], values: Float64Array): BoardFrame {
  const misfit = (frame: BoardFrame): number =>
    sum(Array.from(gripErrors(inFrame(shots, frame), values).values(), angleOf));
  return misfit('corner') + SAME_GRIP_RAD < misfit('centre') ? 'corner' : 'centre';
}

/** Replaces the guessed grips that are far off and that a step frees. Returns where their transforms begin. */
export function seatGrips(shots: readonly Shot[], values: Float64Array, free: readonly number[]): number[] {
  return Array.from(gripErrors(shots, values)).flatMap(([{ links }, error]) => {
    const grip = links.at(-1);
    if (grip?.kind !== 'transform' || angleOf(error) < SAME_GRIP_RAD) return [];
    if (!free.some((at) => at >= grip.at + 3 && at < grip.at + 6)) return [];
    values.set(sixOf(compose(poseAt(values, grip.at), error)), grip.at);
    return [grip.at];
  });
}

/** Reverses the corners of each view that has the board half a turn from the arm, or from most other views. */
export function turnBack(
  shots: readonly Shot[],
  values: Float64Array,
): { shots: Shot[]; turned: Map<number, string[]> } {
  const turned = new Map<number, string[]>();
  const mended = shots.map((shot) => {
    const [holder, sightings] = [holderOf(shot), sightingsOf(shot, values)];
    const usual = holder ? sensorPose(holder, values) : mostTypical(sightings.map(({ pose }) => pose));
    const wrong = sightings.filter(({ pose }) => usual && alikeness(pose, usual) < -1).map(({ view }) => view);
    if (wrong.length)
      turned.set(
        shot.index,
        wrong.map(({ sensor }) => sensor.id),
      );
    const views = shot.views.map((view) =>
      wrong.includes(view) ? { ...view, points: view.points.toReversed() } : view,
    );
    return { ...shot, views };
  });
  return { shots: mended, turned };
}

/** A held board starts in the hand. Another starts at whichever view's pose then fits all its views best. */
export function placeBoards(shots: readonly Shot[], values: Float64Array): void {
  for (const shot of shots) {
    const holder = holderOf(shot);
    const starts = holder
      ? [sensorPose(holder, values)]
      : shot.views.slice(0, 3).flatMap((view) => boardPoses(shot, view, values));
    const [group] = problemOf(values, [], [shot], { weighting: 'corner', robust: true }).groups;
    const fits = starts.map((start) => {
      values.set(sixOf(start), shot.at);
      const cost = holder ? 0 : adjustAlone(values, group);
      return { cost, pose: poseAt(values, shot.at) };
    });
    values.set(sixOf(bestBy(fits, ({ cost }) => (Number.isNaN(cost) ? -Infinity : -cost))?.pose ?? IDENTITY), shot.at);
  }
}
