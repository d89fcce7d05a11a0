import type { Vec3 } from '../../../shared/vector';
import type { Twist } from '../../numerics/bundle/path';
import type { Jacobian } from '../../numerics/bundle/problem';
import { ROW } from './corner';
import { BOARD_POSE_SIZE } from './model';

/** Each column's twist, six numbers apiece. It outlives the blocks, since a solve spends its time here. */
let rates = new Float64Array(0);

/** Fills a view's Jacobian from its corners' rows. The columns: the board's pose, spacings and shifts, the sensor's way. */
export class Columns {
  readonly #live: Float64Array[] = [];
  readonly #places: number[] = [];
  /** Among the live columns, where the spacings and shifts begin, and where the sensor's way does. */
  readonly #direct: number = 0;
  readonly #way: number = 0;

  constructor(
    jacobian: Jacobian,
    private readonly pathStart: number,
  ) {
    for (let place = 0; place < jacobian.length; place++) {
      const column = jacobian[place];
      if (!column) continue;
      this.#live.push(column);
      this.#places.push(place);
      if (place < BOARD_POSE_SIZE) this.#direct++;
      if (place < pathStart) this.#way++;
    }
    if (rates.length < 6 * this.#live.length) rates = new Float64Array(6 * this.#live.length);
  }

  moveBy(board: readonly Twist[], sensor: readonly Twist[]): void {
    for (let k = 0; k < this.#places.length; k++) {
      if (k >= this.#direct && k < this.#way) continue;
      const { v, w } = k < this.#direct ? board[this.#places[k]] : sensor[this.#places[k] - this.pathStart];
      const sign = k < this.#direct ? 1 : -1;
      for (let axis = 0; axis < 3; axis++) {
        rates[6 * k + axis] = sign * v[axis];
        rates[6 * k + 3 + axis] = sign * w[axis];
      }
    }
  }

  /** `root` is the point that moves with the board, and `carried` the one that moves with the sensor. */
  fill(rows: Float64Array, first: number, count: number, root: Vec3, carried: Vec3): void {
    for (let row = first, at = 0; row < first + count; row++, at += ROW.size) {
      this.#fillMoving(rows, at, row, root, 0, this.#direct);
      for (let k = this.#direct; k < this.#way; k++) {
        this.#live[k][row] = rows[at + ROW.spacing + this.#places[k] - BOARD_POSE_SIZE];
      }
      this.#fillMoving(rows, at, row, carried, this.#way, this.#live.length);
    }
  }

  /** With the row's gradient g, a point p that moves at `v + w × p` changes it at `g · v + (p × g) · w`. */
  #fillMoving(rows: Float64Array, at: number, row: number, p: Vec3, from: number, to: number): void {
    const gx = rows[at + ROW.gradient];
    const gy = rows[at + ROW.gradient + 1];
    const gz = rows[at + ROW.gradient + 2];
    const mx = p[1] * gz - p[2] * gy;
    const my = p[2] * gx - p[0] * gz;
    const mz = p[0] * gy - p[1] * gx;
    const live = this.#live;
    const t = rates;
    for (let k = from, i = 6 * from; k < to; k++, i += 6) {
      live[k][row] = gx * t[i] + gy * t[i + 1] + gz * t[i + 2] + mx * t[i + 3] + my * t[i + 4] + mz * t[i + 5];
    }
  }
}
