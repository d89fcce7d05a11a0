// Whether a move keeps the robot clear of itself and of what it is known to stand among.
import { compose, IDENTITY, invert, transformPoint, translationOf, type Pose } from '../../../shared/pose';
import type { Part } from '../../../shared/robot/parts';
import { norm, subtract, ZERO, type Vec3 } from '../../../shared/vector';
import { poseAt } from '../../numerics/bundle/path';
import { ShapeSet } from '../../numerics/shape-set';
import { spreadOut } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import { linkPoses, type JointValues } from '../../robot/kinematics';
import { surfacePoints } from '../../robot/surface';
import { jointsAbove, moves } from '../kinematic/urdf-model';
import type { IsClear } from './next-pose';
import type { Plan } from './plan';

const SELF_MARGIN_M = 0.02;
const PLANE_MARGIN_M = 0.05;
const POINT_STEP_M = 0.025;
const MOST_POINTS = 400;
/** No joint turns further than this between two poses that are tested. */
const STEP_RAD = 0.08;
const SLIDE_RAD_PER_M = 4;
const SHOWN_POSES = 30;

type Poses = ReadonlyMap<string, Pose>;
/** How much room there is, up to the margin that is wanted. */
type Gap = (poses: Poses) => number;

interface Body {
  link: string;
  /** The last moving joint above it. Bodies with the same one move together. */
  group?: string;
  isMoved: boolean;
  points: Vec3[];
  radiusM: number;
  parts: Part[];
}

const poseOf = (poses: Poses, link: string): Pose => poses.get(link) ?? IDENTITY;

function bodiesOf({ model }: Plan, parts: readonly Part[]): Body[] {
  return model.robot.links.map(({ name: link }) => {
    const own = parts.filter((part) => part.link === link);
    const surface = own.flatMap(({ shape, origin }) =>
      surfacePoints(shape, POINT_STEP_M).map((point) => transformPoint(origin, point)),
    );
    const above = jointsAbove(model.robot, link).filter(moves);
    return {
      link,
      group: above.at(-1)?.name,
      isMoved: above.some((joint) => model.joints.includes(joint)),
      points: surface.length ? spreadOut(surface, MOST_POINTS) : [ZERO],
      radiusM: surface.reduce((most, point) => Math.max(most, norm(point)), 0),
      parts: own,
    };
  });
}

function selfGaps(workspace: Workspace, bodies: readonly Body[]): Gap[] {
  const solid = bodies.filter(({ parts }) => parts.length);
  return solid.flatMap((other) => {
    const shapes = new ShapeSet(
      workspace,
      other.parts.map(({ shape }) => ({ shape })),
    );
    return solid
      .filter((body) => body.isMoved && body.group !== other.group)
      .map((body): Gap => {
        const xyz = Float32Array.from(body.points.flat());
        return (poses) => {
          const [T_root_body, T_root_other] = [poseOf(poses, body.link), poseOf(poses, other.link)];
          const apartM = norm(subtract(translationOf(T_root_body), translationOf(T_root_other)));
          if (apartM > body.radiusM + other.radiusM + SELF_MARGIN_M) return SELF_MARGIN_M;
          const placed = other.parts.map(({ origin }) => compose(invert(T_root_body), T_root_other, origin));
          const near = shapes.nearest(xyz, placed, SELF_MARGIN_M);
          return near.values.reduce(
            (least, value, n) => (near.shapes[n] < 0 ? least : Math.min(least, value)),
            SELF_MARGIN_M,
          );
        };
      });
  });
}

/** The plane that the root stands on, and that of each board in the room. Each has z towards the free side. */
function planesOf({ model, samples }: Plan, values: Float64Array): { T_plane_root: Pose; side: number }[] {
  const boards = [...model.targets.values()].flatMap(({ mount, at }) => {
    const sample = samples.find(({ views }) =>
      views.some(({ target, measurement }) => target.name === mount.name && measurement.kind === 'pixels'),
    );
    if (mount.place !== 'room' || !sample) return [];
    const T_plane_root = invert(poseAt(values, at));
    const camera = translationOf(poseOf(linkPoses(model.robot, sample.joints), sample.views[0].sensor.link));
    return [{ T_plane_root, side: Math.sign(transformPoint(T_plane_root, camera)[2]) }];
  });
  return [{ T_plane_root: IDENTITY, side: 1 }, ...boards];
}

/** No gap may become smaller than its margin, or than it was in a pose that the robot has really been in. */
export function clearanceOf(
  workspace: Workspace,
  plan: Plan,
  values: Float64Array,
  parts: readonly Part[],
  present: JointValues,
): IsClear {
  const { robot, joints } = plan.model;
  const bodies = bodiesOf(plan, parts);
  const planeGaps = planesOf(plan, values).flatMap(({ T_plane_root, side }) =>
    bodies
      .filter(({ isMoved }) => isMoved)
      .map(({ link, points }): Gap => (poses) => {
        const T_plane_link = compose(T_plane_root, poseOf(poses, link));
        return points.reduce(
          (least, point) => Math.min(least, side * transformPoint(T_plane_link, point)[2]),
          PLANE_MARGIN_M,
        );
      }),
  );
  const shown = [present, ...spreadOut(plan.samples, SHOWN_POSES).map((sample) => sample.joints)].map((each) =>
    linkPoses(robot, each),
  );
  const leastOf = (gap: Gap): number => Math.min(...shown.map(gap));
  const tests = [
    ...planeGaps.map((gap) => ({ gap, leastM: leastOf(gap) - 0.002 })),
    // Neighbours that touch in every pose are joined there, and say nothing.
    ...selfGaps(workspace, bodies)
      .filter((gap) => shown.some((poses) => gap(poses) > SELF_MARGIN_M / 4))
      .map((gap) => ({ gap, leastM: leastOf(gap) - 0.002 })),
  ];
  return (from, to) => {
    const travel = joints.map(
      ({ name, type }) => Math.abs(to[name] - from[name]) * (type === 'prismatic' ? SLIDE_RAD_PER_M : 1) || 0,
    );
    const steps = Math.max(1, Math.ceil(Math.max(...travel) / STEP_RAD));
    return Array.from({ length: steps }, (_, step) => 1 - step / steps).every((share) => {
      const between = Object.entries(to).map(([name, value]) => [
        name,
        value + (1 - share) * ((from[name] ?? value) - value),
      ]);
      const poses = linkPoses(robot, Object.fromEntries(between));
      return tests.every(({ gap, leastM }) => gap(poses) >= leastM);
    });
  };
}
