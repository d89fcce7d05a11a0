// Pairs each sample's readings with the sensors that can use them.
import type { CameraInfo, Sample } from '../../../shared/kinematic-samples';
import type { Finding } from '../../../shared/result';
import { suggestion } from '../../../shared/suggest';
import type { Vec3 } from '../../../shared/vector';
import type { Board, Chain, Model, Sensor } from './model';
import { listed } from './wording';

export type BoardFrame = 'corner' | 'centre';

/** What one sensor measured in one sample. */
export interface View {
  sensor: Sensor;
  /** Its chain's joint values. A laser has a tilt with each point instead. */
  readings: number[];
  /** A chain has none. */
  points: readonly Vec3[];
  info?: CameraInfo;
}

export interface Shot {
  /** In the bag, from zero. */
  index: number;
  sample: Sample;
  board: Board;
  /** The corners in the board's frame, in units of its spacing. */
  grid: [number, number][];
  /** Where its own unknowns begin in the values. */
  at: number;
  views: View[];
}

export function gridOf({ cornersX, cornersY }: Board, frame: BoardFrame): Shot['grid'] {
  return Array.from({ length: cornersX * cornersY }, (_, n) => {
    const [i, j] = [n % cornersX, Math.floor(n / cornersX)];
    return frame === 'corner' ? [i, j] : [i - (cornersX - 1) / 2, (cornersY - 1) / 2 - j];
  });
}

export const cornersOf = ({ grid, board }: Shot, values: ArrayLike<number>): Vec3[] =>
  grid.map(([x, y]) => [x * values[board.spacingAt], y * values[board.spacingAt + 1], 0]);

export const localsAt = (model: Model, index: number): number => model.parameters.length + index * model.localCount;

export function initialValues(model: Model, sampleCount: number): Float64Array {
  const values = new Float64Array(localsAt(model, sampleCount));
  values.set(model.parameters.map(({ initial }) => initial));
  return values;
}

/** By name where both sides have the names, and else by position. A string says what is wrong. */
function readingsOf(chain: Chain, sample: Sample): number[] | string {
  const state = sample.chains.find(({ id }) => id === chain.id);
  if (!state) return `there is no reading of ${chain.id}`;
  const named = chain.jointNames?.map((name) => state.positions[state.names.indexOf(name)]);
  const readings = named?.every((value) => value !== undefined) ? named : state.positions;
  const wanted = chain.jointSigma.length;
  if (readings.length !== wanted) return `${chain.id} has ${readings.length} joint values, not ${wanted}`;
  return readings.every(Number.isFinite) ? readings : `a joint value of ${chain.id} is not a number`;
}

/** The PR2 names its laser after the board that it was looking for. */
export const isLaser = (bagId: string, id: string): boolean => id === bagId || id.replace(/_\d+x\d+$/, '') === bagId;

/** Undefined where the sensor did not see the board; a string where what it saw cannot be used. */
function viewOf(sensor: Sensor, sample: Sample, corners: number): View | string | undefined {
  const camera = sensor.kind === 'camera' ? sample.cameras.find(({ id }) => id === sensor.bagId) : undefined;
  const laser = sensor.kind === 'laser' ? sample.lasers.find(({ id }) => isLaser(sensor.bagId, id)) : undefined;
  const points = (camera ?? laser)?.points;
  if (!points && (sensor.kind !== 'chain' || sample.holder !== sensor.bagId)) return undefined;
  if (points && points.length !== corners)
    return `it has ${points.length} corners where ${sample.board} has ${corners}`;
  if (points?.some(([a, b, c]) => !Number.isFinite(a + b + (laser ? c : 0)))) return 'a corner is not a number';
  const P = camera?.info.P;
  if (P && !(P.length === 12 && P.every(Number.isFinite) && P[0] * P[5] !== 0))
    return 'its camera info has no matrix P';
  const readings = sensor.chain && !laser ? readingsOf(sensor.chain, sample) : [];
  return typeof readings === 'string' ? readings : { sensor, readings, points: points ?? [], info: camera?.info };
}

/** Samples that none of `sensors` can use are left out. Nothing is said about the `excluded` ones. */
export function prepareShots(
  model: Model,
  sensors: readonly Sensor[],
  samples: readonly Sample[],
  excluded: ReadonlySet<number> = new Set(),
): { shots: Shot[]; findings: Finding[] } {
  const problems = new Map<string, { advice: string; indices: number[] }>();
  const complain = (problem: string, advice: string, index: number): void => {
    if (excluded.has(index)) return;
    if (!problems.get(problem)?.indices.push(index)) problems.set(problem, { advice, indices: [index] });
  };
  const shots = samples.flatMap((sample, index): Shot[] => {
    const board = model.boards.get(sample.board);
    if (!board) {
      const advice = suggestion(sample.board, [...model.boards.keys()]);
      complain(`The board "${sample.board}" is not among the checkerboards, so nothing is used`, advice, index);
      return [];
    }
    const views = sensors.flatMap((sensor) => {
      const view = viewOf(sensor, sample, board.cornersX * board.cornersY);
      if (typeof view !== 'string') return view ?? [];
      complain(`${sensor.id} is left out, as ${view},`, 'Check that the configuration is the one for this bag.', index);
      return [];
    });
    return views.length
      ? [{ index, sample, board, grid: gridOf(board, 'corner'), at: localsAt(model, index), views }]
      : [];
  });
  const findings = Array.from(problems, ([problem, { advice, indices }]): Finding => {
    const message = `${problem} in ${indices.length > 1 ? 'samples' : 'sample'} ${listed(indices)}.`;
    return {
      code: 'unusable-reading',
      severity: indices.length > samples.length / 10 ? 'warning' : 'note',
      message,
      advice,
    };
  });
  return { shots, findings };
}
