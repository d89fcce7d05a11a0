// Two lidars that disagree do not say which of them moved. A third lidar does, and so does the floor.
import type { Agreement, Movement, Size } from '../../../shared/drift';
import { compose, fromRows, IDENTITY, invert, poseError, type Pose } from '../../../shared/pose';
import type { Outcome } from '../../../shared/result';
import type { Review } from '../../../shared/review';
import { angleBetween, DEGREE, vectorAt } from '../../../shared/vector';
import { alignedPose, anchorOf } from '../aligned';
import type { Limits } from './agreement';

export interface Measured {
  accepted: Outcome;
  fresh: Outcome;
  review?: Review;
  agreements: Agreement[];
}

/** Even a good floor is not the same plane in two places. */
const BETWEEN_PLACES = { tiltRad: 0.015 * DEGREE, heightM: 0.001 };
/** In chi-square: the other lidar must be some 400 times less likely. */
const CLEAR_LEAD = 12;

const largestSigma = (agreements: readonly Agreement[], unit: string): number =>
  Math.max(
    0,
    ...agreements.flatMap(({ changes }) => changes.map((each) => (each.unit === unit ? (each.sigma ?? 0) : 0))),
  );

/** For each lidar, by how many sigma the floor has moved in its own view. */
function floorShifts(lidars: Measured, floor?: Measured): Map<string, number> {
  const [was, now] = [floor?.accepted.transforms[0], floor?.fresh.transforms[0]];
  const anchor = anchorOf(lidars.accepted, was?.child);
  const clouds = floor?.review?.clouds ?? [];
  const T_footprint_anchor = clouds.find(({ name }) => name === anchor)?.after;
  if (!floor || !was || !now || !T_footprint_anchor) return new Map();
  const T_was_anchor = compose(fromRows(was.matrix), invert(fromRows(now.matrix)), T_footprint_anchor);
  const [tiltRad, heightM] = (['rad', 'm'] as const).map((unit) =>
    Math.hypot(largestSigma(floor.agreements, unit), largestSigma(lidars.agreements, unit)),
  );
  return new Map(
    clouds.map(({ name, after }) => {
      const before = compose(T_was_anchor, alignedPose(lidars.accepted, anchor, name) ?? IDENTITY);
      const tilt = angleBetween(vectorAt(before, 8), vectorAt(after, 8)) / Math.hypot(tiltRad, BETWEEN_PLACES.tiltRad);
      return [name, Math.hypot(tilt, (after[11] - before[11]) / Math.hypot(heightM, BETWEEN_PLACES.heightM))];
    }),
  );
}

/** How far a lidar moved, if `witness` stood still. */
function motionOf({ accepted, fresh }: Measured, lidar: string, witness: string): Omit<Size, 'sigmas'> {
  const [was, now]: Pose[] = [accepted, fresh].map((alignment) => alignedPose(alignment, witness, lidar) ?? IDENTITY);
  return poseError(was, now);
}

const sizeOf = ({ distanceM, angleRad, sigmas }: Size): Size => ({ distanceM, angleRad, sigmas });
const certain = (frame: string, size: Size): Movement => ({
  frame,
  candidates: [frame],
  againstFloor: false,
  ...sizeOf(size),
});

function movedLidars(lidars: Measured, floor: Measured | undefined, limits: Limits): Movement[] {
  const moved = lidars.agreements.filter(({ state }) => state === 'moved');
  if (moved.length === 0) return [];
  if (lidars.agreements.some(({ state }) => state === 'agrees')) return moved.map((each) => certain(each.child, each));
  const [{ parent: target, child: witness, sigmas }] = moved;
  const ofTarget = {
    ...moved[0],
    ...(moved[0].changes.every(({ sigma }) => sigma) && motionOf(lidars, target, witness)),
    sigmas,
  };
  const keptTogether = moved.slice(1).map(({ child }) => motionOf(lidars, child, witness));
  const isStill = ({ distanceM, angleRad }: Omit<Size, 'sigmas'>): boolean =>
    distanceM <= limits.distanceM && angleRad <= limits.angleRad;
  if (keptTogether.length > 0 && keptTogether.every(isStill)) return [certain(target, ofTarget)];
  const shifts = floorShifts(lidars, floor);
  const standsOut = (lidar: string, other: string): boolean => {
    const [own, others] = [shifts.get(lidar) ?? NaN, shifts.get(other) ?? NaN];
    return others < limits.sigmas && own ** 2 - others ** 2 > CLEAR_LEAD;
  };
  if (moved.length === 1 && standsOut(target, witness)) return [certain(target, ofTarget)];
  return moved.map((each) =>
    standsOut(each.child, target)
      ? certain(each.child, each)
      : { frame: null, candidates: [each.child, target], againstFloor: false, ...sizeOf(each) },
  );
}

/** The floor is measured from one lidar, so when that one moves, the floor's change is no second event. */
export function blame(lidars: Measured | undefined, floor: Measured | undefined, limits: Limits): Movement[] {
  const movements = lidars ? movedLidars(lidars, floor, limits) : [];
  const [tilted] = floor?.agreements.filter(({ state }) => state === 'moved') ?? [];
  if (!tilted) return movements;
  const anchor = lidars && anchorOf(lidars.accepted, tilted.child);
  return movements.some(({ candidates }) => anchor && candidates.includes(anchor))
    ? movements
    : [...movements, { ...certain(tilted.child, tilted), againstFloor: true }];
}
