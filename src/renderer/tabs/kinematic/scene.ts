import type { KinematicReview, SampleFit, SampleReview } from '../../../shared/kinematic-review';
import { fromAxes, fromTranslation } from '../../../shared/pose';
import type { Solid } from '../../../shared/solid';
import { add, norm, normalize, scale, subtract, tangentsOf, vectorAt, type Vec3 } from '../../../shared/vector';
import type { SceneContent, SceneFigure } from '../../scene/content';

const BONE_RADIUS_M = 0.011;
const JOINT_RADIUS_M = 0.02;

export type Moment = 'before' | 'after';

export const fitAt = (sample: SampleReview, moment: Moment): SampleFit => sample[moment] ?? sample.before;
const pointsOf = (xyz: Float32Array): Vec3[] => Array.from({ length: xyz.length / 3 }, (_, n) => vectorAt(xyz, 3 * n));

/** The lines between neighbouring corners. */
function gridLines({ corners }: SampleFit, columns: number): Vec3[] {
  return pointsOf(corners).flatMap((corner, n, all) => [
    ...((n + 1) % columns ? [corner, all[n + 1]] : []),
    ...(n + columns < all.length ? [corner, all[n + columns]] : []),
  ]);
}

/** The robot as the solver models it, which needs no meshes: a ball at each joint and sensor, and rods between. */
function skeleton({ limbs }: SampleFit): Solid[] {
  const solids = new Map<string, Solid>();
  for (const points of limbs.map(pointsOf)) {
    points.forEach((to, n) => {
      solids.set(String(to), { shape: { kind: 'sphere', radius: JOINT_RADIUS_M }, pose: fromTranslation(to) });
      const span = subtract(to, points[n - 1] ?? to);
      if (norm(span) < BONE_RADIUS_M) return;
      const pose = fromAxes(...tangentsOf(normalize(span)), normalize(span), subtract(to, scale(span, 0.5)));
      solids.set(`${points[n - 1]} ${to}`, {
        shape: { kind: 'cylinder', radius: BONE_RADIUS_M, length: norm(span) },
        pose,
      });
    });
  }
  return [...solids.values()];
}

/** Every board with its residuals, or one sample's among the faint rest. */
export function sampleScene(
  review: KinematicReview,
  moment: Moment,
  magnification: number,
  chosen?: SampleReview,
): SceneContent {
  const shown = chosen ? [chosen] : review.samples.filter(({ status }) => status === 'used');
  const figure = (name: string, colour: string, points: Vec3[], faint = false): SceneFigure[] =>
    points.length ? [{ name, colour, xyz: Float32Array.from(points.flat()), faint }] : [];
  const boards = (samples: SampleReview[]): Vec3[] =>
    samples.flatMap((sample) => gridLines(fitAt(sample, moment), sample.columns));
  const residuals = (kind: string): Vec3[] =>
    shown.flatMap((sample) => {
      const { corners, views } = fitAt(sample, moment);
      const ofKind = views.filter(({ sensor }) => review.sensors.find(({ id }) => id === sensor)?.kind === kind);
      return ofKind.flatMap(({ seen }) =>
        pointsOf(corners).flatMap((corner, n) => [
          corner,
          add(corner, scale(subtract(vectorAt(seen, 3 * n), corner), magnification)),
        ]),
      );
    });
  const posed = chosen ?? shown.findLast(({ before }) => before.views.length > 2) ?? shown.at(0);
  return {
    frame: review.root,
    clouds: [],
    robot: posed && skeleton(fitAt(posed, moment)),
    figures: [
      ...figure(chosen ? `Board of sample ${chosen.index}` : 'Boards', '--text', boards(shown)),
      ...figure('Other boards', '--muted', boards(review.samples.filter((sample) => !shown.includes(sample))), true),
      ...figure('Camera residuals', '--series-0', residuals('camera')),
      ...figure('Arm residuals', '--series-1', residuals('chain')),
      ...figure('Laser residuals', '--series-2', residuals('laser')),
    ],
  };
}
