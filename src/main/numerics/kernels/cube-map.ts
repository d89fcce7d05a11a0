// Directions from the sensor, in the cells of a cube's six faces. On a face of axis a, u and v are the other two axes.
import { V } from './lanes';

export const SIDE_CELLS = 32;
export const CELLS = 6 * SIDE_CELLS * SIDE_CELLS;
/** No direction in a cell is farther from that of its middle, in radians. */
export const CELL_ANGLE: f32 = 0.045;

export class CubeMap {
  /** Where the middle of a column or row is, from -1 to 1. */
  @inline static middle(index: v128): v128 {
    return V.sub(V.mul(V.add(index, V.of(0.5)), V.of(<f32>2 / <f32>SIDE_CELLS)), V.of(1));
  }
  /** Some cell, too, for what is no direction. */
  @inline static cellOf(x: v128, y: v128, z: v128): v128 {
    const most = V.max(V.max(f32x4.abs(x), f32x4.abs(y)), f32x4.abs(z));
    const onX = f32x4.eq(f32x4.abs(x), most),
      onZ = v128.andnot(f32x4.ne(f32x4.abs(y), most), onX);
    const half = V.of(<f32>SIDE_CELLS * 0.49999),
      factor = V.div(half, most);
    const column = f32x4.floor(V.add(V.mul(v128.bitselect(y, x, onX), factor), half)),
      row = f32x4.floor(V.add(V.mul(v128.bitselect(y, z, onZ), factor), half));
    const along = v128.bitselect(x, v128.bitselect(z, y, onZ), onX);
    const axis = v128.bitselect(V.of(0), v128.bitselect(V.of(4), V.of(2), onZ), onX);
    const face = V.add(axis, v128.and(f32x4.lt(along, V.of(0)), V.of(1)));
    const side = V.of(<f32>SIDE_CELLS);
    // Adding 2²³ leaves a whole number in the low bits.
    const cell = V.add(V.add(V.mul(V.add(V.mul(face, side), row), side), column), V.of(8388608));
    return i32x4.min_u(v128.and(cell, i32x4.splat(0x7fffff)), i32x4.splat(CELLS - 1));
  }
}
