// What no choice of poses could determine, such as the last joint's offset beside the mount that it turns.
import { transformPoint } from '../../../shared/pose';
import { analyse } from '../../numerics/bundle/uncertainty';
import { Random } from '../../numerics/random';
import type { Joint } from '../../robot/model';
import type { ArmSample, Measurement, Stance, View } from './data';
import { readingOf, type ArmModel } from './model';
import { buildProblem, limitOf, type State } from './problem';
import { predict } from './residuals';
import { isSegment } from './stretch';

const POSES = 40;
/** Of the stated noise. So fine that only what is all but exactly redundant stays in doubt. */
const FINE = 0.1;

/** The first joint that moves exactly as each does, as the segments of a telescope do. */
export function leadersOf(joints: readonly Joint[], samples: readonly Stance[]): Map<Joint, Joint> {
  const readings = new Map(joints.map((joint) => [joint, samples.map((sample) => readingOf(joint, sample) ?? 0)]));
  const alike = (a: number[] = [], b: number[] = []): boolean =>
    a.some((value) => value !== a[0]) && a.every((value, n) => Math.abs(value - b[n]) < 1e-6);
  const leaderOf = (joint: Joint): Joint | undefined =>
    joints.find(
      (other) => (isSegment(joint.name) && isSegment(other.name)) || alike(readings.get(other), readings.get(joint)),
    );
  return new Map(joints.map((joint) => [joint, leaderOf(joint) ?? joint]));
}

function idealised(model: ArmModel, view: View, stance: Stance, values: Float64Array): Measurement {
  const [seen, pose] = [view.measurement, predict(model, view, stance, values)];
  if (seen.kind === 'surface') return { ...seen, depth: undefined };
  // Three points of a board tell as much as all of them.
  if (seen.kind === 'pose' || seen.points.length > 3) return { kind: 'pose', pose };
  return { kind: 'points', points: seen.points, measured: seen.points.map((point) => transformPoint(pose, point)) };
}

/** The same sensors and targets, seen from everywhere that the joints can go. */
function everywhere(model: ArmModel, samples: readonly ArmSample[], values: Float64Array): ArmSample[] {
  const random = new Random(1);
  const pairings = new Map<string, View[]>();
  for (const view of samples.flatMap((sample) => sample.views)) {
    const key = `${view.sensor.name}\n${view.target.name}`;
    pairings.set(key, [...(pairings.get(key) ?? []), view]);
  }
  const leaders = leadersOf(model.joints, samples);
  return Array.from({ length: POSES }, (_, index) => {
    const drawn = new Map(
      model.joints.map((joint) => [joint, [random.uniform(-1.5, 1.5), Math.sign(random.gaussian())]]),
    );
    const [joints, approach] = [0, 1].map((part) =>
      Object.fromEntries(
        model.joints.map((joint) => [joint.name, drawn.get(leaders.get(joint) ?? joint)?.[part] ?? 0]),
      ),
    );
    const stance = { joints, approach };
    // Planes differ from sample to sample, and each tells of other directions.
    const views = Array.from(pairings.values(), (all) => all[Math.floor((index * all.length) / POSES)]);
    return {
      index,
      ...stance,
      views: views.map((view) => ({ ...view, measurement: idealised(model, view, stance, values) })),
    };
  });
}

/** Those of `wanted` that add something to `kept` and to each other. Of several alike, the first stays. */
export function independent(
  model: ArmModel,
  samples: readonly ArmSample[],
  state: State,
  kept: readonly number[],
  wanted: readonly number[],
): number[] {
  const ideal = everywhere(model, samples, state.values);
  const sources = buildProblem(model, ideal.slice(0, 1), [], state).sampled[0].sources;
  const noise = new Map(sources.map((source) => [source, FINE]));
  const isGeometric = (at: number): boolean => model.parameters[at].family !== 'lens';
  const problem = buildProblem(model, ideal, [...kept, ...wanted].filter(isGeometric), { ...state, noise });
  const { determined } = analyse(problem, { limitOf: (at) => (kept.includes(at) ? Infinity : limitOf(model, at)) });
  return wanted.filter((at) => determined.includes(at) || !isGeometric(at));
}
