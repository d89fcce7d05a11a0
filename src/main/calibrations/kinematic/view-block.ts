import { IDENTITY, rotate, type Pose } from '../../../shared/pose';
import { scale, type Vec3 } from '../../../shared/vector';
import { parametersOf, sixFrom, trace, type Motion, type Twist } from '../../numerics/bundle/path';
import type { Block, Jacobian, Loss } from '../../numerics/bundle/problem';
import { Columns } from './columns';
import {
  distanceRows,
  factorCovariance,
  laserPoint,
  pixelRows,
  place,
  ROW,
  shiftedProjection,
  spacingRows,
  whiten,
} from './corner';
import { pathOf } from './model';
import type { Shot, View } from './views';

/**
 * `raw`: metres and pixels as they are. `corner`: the PR2 estimator's, where each corner has joint errors of its own.
 * `shared`: joint errors are unknowns of the sample, so only the sensor's own noise is left here.
 */
export type Weighting = 'raw' | 'corner' | 'shared';

/** Keeps the covariance of an arm with few joints, or at a singular pose, invertible. */
const LEAST_SIGMA_M = 1e-6;
/** How far a held board may sit from where the joints put it. */
const GRIP_SIGMA_M = 1e-4;

/** How a row changes when the point `p` moves with a twist. */
function rateOf(rows: Float64Array, at: number, { v, w }: Twist, p: Vec3): number {
  return (
    rows[at + 1] * (v[0] + w[1] * p[2] - w[2] * p[1]) +
    rows[at + 2] * (v[1] + w[2] * p[0] - w[0] * p[2]) +
    rows[at + 3] * (v[2] + w[0] * p[1] - w[1] * p[0])
  );
}

type Point = [number, number, number];

/** A corner under evaluation. `carried` is the point that moves with the sensor. */
interface Corner {
  n: number;
  root: Vec3;
  carried: Vec3;
  T_root_sensor: Pose;
  sensorTwists: Twist[];
  boardTwists: Twist[];
}

/** All that one sensor saw of one board. Its parameters: the board's pose, spacings, shifts, and the sensor's way. */
export class ViewBlock implements Block {
  readonly rows: number;
  readonly parameters: number[];
  /** Rows per corner. */
  readonly size: number;
  loss?: Loss;
  readonly #paths: Motion[][];
  /** A laser's points in its own frame. */
  readonly #beams: Vec3[];
  readonly #pathStart: number;
  readonly #scratch = new Float64Array(3 * ROW.size);
  #factors?: Float64Array[];

  constructor(
    readonly shot: Shot,
    readonly view: View,
    private readonly weighting: Weighting,
    /** The sensor's noise as a multiple of the stated one. */
    private readonly noise = 1,
  ) {
    const { sensor, points, readings } = view;
    const tilts = sensor.kind === 'laser' ? points.map(([tilt]) => [tilt]) : [readings];
    const shifts = sensor.kind === 'camera' ? sixFrom(sensor.shiftsAt).slice(0, 4) : [];
    const direct = [...sixFrom(shot.at), shot.board.spacingAt, shot.board.spacingAt + 1, ...shifts];
    this.#paths = tilts.map((each) => pathOf(sensor, each, shot.at));
    this.#beams = sensor.kind === 'laser' ? points.map(laserPoint) : [];
    this.#pathStart = direct.length;
    this.parameters = [...direct, ...parametersOf(this.#paths[0])];
    this.size = sensor.kind === 'camera' ? sensor.sigma.length : 3;
    this.rows = this.size * shot.grid.length;
  }

  /** Calls `visit` with each corner's unweighted rows in the scratch. `wanted` marks the parameters to differentiate by. */
  #forEachCorner(values: Float64Array, wanted: readonly unknown[] | undefined, visit: (corner: Corner) => void): void {
    const { grid, board, at: poseAt } = this.shot;
    const { sensor, points, info } = this.view;
    const rows = this.#scratch;
    const root: Point = [NaN, NaN, NaN];
    const carried: Point = sensor.kind === 'camera' ? root : [NaN, NaN, NaN];
    const corner: Corner = { n: 0, root, carried, T_root_sensor: IDENTITY, sensorTwists: [], boardTwists: [] };
    const B = trace([{ kind: 'transform', at: poseAt }], values, wanted && corner.boardTwists, (at) =>
      Boolean(wanted?.[at]),
    );
    const P = sensor.kind === 'camera' ? shiftedProjection(info?.P ?? [], values, sensor.shiftsAt) : [];
    const isWanted = (at: number): boolean => Boolean(wanted?.[this.#pathStart + at]);
    for (let n = 0; n < grid.length; corner.n = ++n) {
      if (n < this.#paths.length) {
        corner.T_root_sensor = trace(this.#paths[n], values, wanted && (corner.sensorTwists = []), isWanted);
      }
      const S = corner.T_root_sensor;
      const x = grid[n][0] * values[board.spacingAt];
      const y = grid[n][1] * values[board.spacingAt + 1];
      place(B, x, y, root);
      for (let at = 0; at < rows.length; at++) rows[at] = 0;
      if (sensor.kind === 'camera') pixelRows(rows, root, points[n], S, P, sensor);
      else {
        if (sensor.kind === 'chain') place(S, x, y, carried);
        else place(S, this.#beams[n][0], this.#beams[n][1], carried);
        distanceRows(rows, root, carried);
      }
      if (wanted?.[6] || wanted?.[7]) spacingRows(rows, grid[n], B, sensor.kind === 'chain' ? S : undefined);
      visit(corner);
    }
  }

  /** The effect on a corner's rows of one sigma of each of the sensor's own errors. */
  #ownErrors({ n, T_root_sensor }: Pick<Corner, 'n' | 'T_root_sensor'>): ArrayLike<number>[] {
    const { sensor, points } = this.view;
    if (sensor.kind === 'laser') {
      const [, bearing, range] = points[n];
      const across = laserPoint([0, bearing + Math.PI / 2, range * sensor.bearingSigma]);
      const along = laserPoint([0, bearing, sensor.rangeSigma]);
      const normal: Vec3 = [0, 0, LEAST_SIGMA_M];
      return [across, along, normal].map((error) => scale(rotate(T_root_sensor, error), this.noise));
    }
    // The grip's error is common to the corners, so together they must weigh no more than one.
    const floor = this.weighting === 'shared' ? GRIP_SIGMA_M * Math.sqrt(this.shot.grid.length) : LEAST_SIGMA_M;
    const sigmas = sensor.kind === 'camera' ? sensor.sigma : [floor, floor, floor];
    return sigmas.map((sigma, axis) => sigmas.map((_, row) => (row === axis ? sigma * this.noise : 0)));
  }

  reweigh(values: Float64Array): void {
    const { kind, chain } = this.view.sensor;
    if (this.weighting === 'raw') return;
    const { size } = this;
    const constant = kind === 'laser' ? undefined : this.#ownErrors({ n: 0, T_root_sensor: IDENTITY });
    if (constant && (this.weighting === 'shared' || !chain)) {
      if (this.#factors) return;
      const factor = new Float64Array(size * size);
      factorCovariance(constant, size, factor);
      this.#factors = this.shot.grid.map(() => factor);
      return;
    }
    const joints = (chain?.jointSigma ?? []).flatMap((sigma, joint) => {
      const twist = this.parameters.indexOf(this.shot.at + (chain?.errorsAt ?? 0) + joint) - this.#pathStart;
      return twist < 0 ? [] : [{ twist, sigma: sigma * this.noise, effect: [0, 0, 0] }];
    });
    const effects = joints.map(({ effect }) => effect);
    const factors = (this.#factors ??= this.shot.grid.map(() => new Float64Array(size * size)));
    const wanted = this.parameters.map((_, at) => joints.some(({ twist }) => twist === at - this.#pathStart));
    const errors = [...(constant ?? []), ...effects];
    this.#forEachCorner(values, wanted, (corner) => {
      for (const { twist, sigma, effect } of joints) {
        for (let row = 0; row < size; row++) {
          effect[row] = sigma * rateOf(this.#scratch, row * ROW.size, corner.sensorTwists[twist], corner.carried);
        }
      }
      factorCovariance(constant ? errors : [...this.#ownErrors(corner), ...effects], size, factors[corner.n]);
    });
  }

  evaluate(values: Float64Array, residuals: Float64Array, jacobian?: Jacobian): void {
    if (!this.#factors) this.reweigh(values);
    const [rows, size] = [this.#scratch, this.size];
    const columns = jacobian && new Columns(jacobian, this.#pathStart);
    this.#forEachCorner(values, jacobian, (corner) => {
      const { n } = corner;
      if (this.#factors) whiten(rows, size, this.#factors[n], jacobian ? ROW.size : 1);
      for (let row = 0; row < size; row++) residuals[n * size + row] = rows[row * ROW.size];
      if (n < this.#paths.length) columns?.moveBy(corner.boardTwists, corner.sensorTwists);
      columns?.fill(rows, n * size, size, corner.root, corner.carried);
    });
  }
}
