// Points against a robot's shapes, with the sensor at the origin. A placement is 16 float32: the pose that takes points
// into the shape's frame, the shape's centre, and the shadow padding in force. There is one for each shape and moment.
import { CELL_ANGLE, CELLS, CubeMap, SIDE_CELLS } from './cube-map';
import { scratch, V } from './lanes';
import { forgetLeaf, Search } from './mesh';
import { distanceTo, hitOf, isCrossed, isWithin, Shape, SHAPE_BYTES } from './shape';

const PLACEMENT_BYTES: usize = 64;
/** Above the stack of the mesh queries. */
const LANES_OFFSET: usize = 4096;
/** As in shared/self-filter.ts. */
const CLIPPED = 1,
  INSIDE = 2,
  SHADOW = 3;

class Lanes {
  /** Bit i of a mask becomes byte i. */
  @inline static bytes(mask: i32): i32 {
    return (mask * 0x204081) & 0x01010101;
  }
  @inline static keep(x: v128, y: v128, z: v128): void {
    V.scatter(scratch + LANES_OFFSET, x, y, z, V.of(0));
  }
  @inline static point(lane: i32): usize {
    return scratch + LANES_OFFSET + ((<usize>lane) << 4);
  }
  @inline static sensorIn(placement: usize): v128 {
    return f32x4(load<f32>(placement, 12), load<f32>(placement, 28), load<f32>(placement, 44), 0);
  }
  @inline static inverse(direction: v128): v128 {
    return V.div(V.of(1), V.add(direction, V.of(1e-30)));
  }
}

/** A shape that holds the sensor would shade everything, so it casts no shadow; nor does padding that holds it. */
export function settleShadows(shapes: usize, shapeCount: i32, placements: usize, moments: i32): void {
  forgetLeaf();
  for (let i = 0; i < shapeCount * moments; i++) {
    const shape = shapes + <usize>(i % shapeCount) * SHAPE_BYTES,
      at = placements + <usize>i * PLACEMENT_BYTES;
    const x = load<f32>(at, 12),
      y = load<f32>(at, 28),
      z = load<f32>(at, 44);
    let padding = Shape.shadowPadding(shape);
    if (padding >= 0 && isWithin(shape, x, y, z, padding + <f32>0.001))
      padding = isWithin(shape, x, y, z, 0.001) ? -1 : 0;
    store<f32>(at, padding, 60);
  }
}

/** The shape that last held a point is tried first: a search that finds nothing costs far more than one that does. */
let lastHolder: u32 = 0;

function insideLanes(shapes: usize, first: usize, candidates: u32, x: v128, y: v128, z: v128, wanted: i32): i32 {
  let open = wanted;
  for (let start = lastHolder, left = rotr(candidates, start); left && open; left &= left - 1) {
    const number = (ctz(left) + start) & 31,
      shape = shapes + <usize>number * SHAPE_BYTES,
      at = first + <usize>number * PLACEMENT_BYTES;
    const padding = Shape.padding(shape),
      reach = Shape.radius(shape) + padding;
    const gap2 = V.square(V.sub(x, V.spread(at + 48)), V.sub(y, V.spread(at + 52)), V.sub(z, V.spread(at + 56)));
    let near = open & i32x4.bitmask(f32x4.le(gap2, V.of(reach * reach)));
    if (!near || padding < 0) continue;
    const lx = V.move(at, x, y, z),
      ly = V.move(at + 16, x, y, z),
      lz = V.move(at + 32, x, y, z);
    const across = V.max(V.sub(f32x4.abs(lx), V.spread(shape)), V.sub(f32x4.abs(ly), V.spread(shape + 4)));
    near &= i32x4.bitmask(f32x4.le(V.max(across, V.sub(f32x4.abs(lz), V.spread(shape + 8))), V.of(padding)));
    if (near) Lanes.keep(lx, ly, lz);
    for (; near; near &= near - 1) {
      const point = Lanes.point(ctz(near));
      if (!isWithin(shape, load<f32>(point), load<f32>(point, 4), load<f32>(point, 8), padding)) continue;
      open ^= near & -near;
      lastHolder = number;
    }
  }
  return wanted ^ open;
}

/** The lanes whose segment from the sensor meets the shape's padded box. Leaves their directions in `Lanes`. */
function boxLanes(shape: usize, at: usize, x: v128, y: v128, z: v128, padding: f32, far: v128): i32 {
  const dx = V.turn(at, x, y, z),
    dy = V.turn(at + 16, x, y, z),
    dz = V.turn(at + 32, x, y, z);
  const ix = Lanes.inverse(dx),
    iy = Lanes.inverse(dy),
    iz = Lanes.inverse(dz);
  const mx = V.mul(V.spread(at + 12), ix),
    my = V.mul(V.spread(at + 28), iy),
    mz = V.mul(V.spread(at + 44), iz);
  const grown = V.of(padding + <f32>1e-4);
  const hx = V.mul(V.add(V.spread(shape), grown), f32x4.abs(ix)),
    hy = V.mul(V.add(V.spread(shape + 4), grown), f32x4.abs(iy)),
    hz = V.mul(V.add(V.spread(shape + 8), grown), f32x4.abs(iz));
  const enters = f32x4.neg(V.min(V.min(V.add(mx, hx), V.add(my, hy)), V.min(V.add(mz, hz), V.of(0))));
  const leaves = V.min(V.min(V.sub(hx, mx), V.sub(hy, my)), V.min(V.sub(hz, mz), far));
  const met = i32x4.bitmask(f32x4.le(enters, leaves));
  if (met) Lanes.keep(dx, dy, dz);
  return met;
}

/** Each shape's cone, for one moment: a ray can meet the shape only if its direction · centre reaches this. */
export function fitCones(shapes: usize, shapeCount: i32, placements: usize, moments: i32, cones: usize): void {
  for (let i = 0; i < shapeCount * moments; i++) {
    const at = placements + <usize>i * PLACEMENT_BYTES,
      padding = load<f32>(at, 60);
    const reach = Shape.radius(shapes + <usize>(i % shapeCount) * SHAPE_BYTES) + padding + <f32>0.002;
    const tangent2 = V.length2(v128.load(at, 48)) - reach * reach;
    store<f32>(cones + <usize>i * 4, padding < 0 ? Infinity : tangent2 > 0 ? sqrt(tangent2) : -Infinity);
  }
}

/** How far any point of a shape gets from where it is at the placement `middle`. */
function travelOf(shape: usize, first: usize, middle: usize, step: usize, moments: i32): f32 {
  let most: f32 = 0;
  for (let at = first; at < first + <usize>moments * step; at += step) {
    let turn2: f32 = 0;
    for (let row: usize = 0; row < 48; row += 16)
      turn2 += V.length2(V.sub(v128.load(at + row), v128.load(middle + row)));
    most = max(
      most,
      sqrt(V.length2(V.sub(v128.load(at, 48), v128.load(middle, 48)))) + Shape.radius(shape) * sqrt(turn2),
    );
  }
  return most;
}

/** For each 32 shapes, a word for each cell of the cube map: which of them a ray in it may come near, at any moment. */
export function markCells(shapes: usize, shapeCount: i32, placements: usize, moments: i32, cells: usize): void {
  const step = <usize>shapeCount * PLACEMENT_BYTES;
  for (let n = 0; n < shapeCount; n++) {
    const shape = shapes + <usize>n * SHAPE_BYTES,
      first = placements + <usize>n * PLACEMENT_BYTES,
      at = first + <usize>(moments >> 1) * step;
    const nearby =
        max(Shape.padding(shape), Shape.shadowPadding(shape)) + travelOf(shape, first, at, step, moments) + <f32>0.002,
      distance2 = V.length2(v128.load(at, 48));
    const padding = nearby + CELL_ANGLE * (sqrt(distance2) + Shape.radius(shape) + nearby),
      reach = Shape.radius(shape) + padding;
    const cone = V.of(distance2 > reach * reach ? sqrt(distance2 - reach * reach) : -Infinity);
    for (let cell = 0; cell < CELLS; cell += 4) {
      const face = cell / (SIDE_CELLS * SIDE_CELLS);
      const u = CubeMap.middle(V.add(V.of(<f32>(cell % SIDE_CELLS)), f32x4(0, 1, 2, 3))),
        v = CubeMap.middle(V.of(<f32>((cell / SIDE_CELLS) % SIDE_CELLS))),
        along = V.of(face & 1 ? -1 : 1);
      const x = face < 2 ? along : u,
        y = face < 2 ? u : face < 4 ? along : v,
        z = face < 4 ? v : along;
      if (!v128.any_true(f32x4.ge(V.turn(at + 48, x, y, z), V.mul(cone, f32x4.sqrt(V.square(x, y, z)))))) continue;
      for (let met = boxLanes(shape, at, x, y, z, padding, V.of(1e9)); met; met &= met - 1) {
        const word = cells + ((<usize>((n >> 5) * CELLS + cell + ctz(met))) << 2);
        store<i32>(word, load<i32>(word) | (1 << (n & 31)));
      }
    }
  }
}

function candidatesOf(cells: usize, cell: v128): u32 {
  const at = i32x4.add(i32x4.shl(cell, 2), i32x4.splat(<i32>cells));
  return (
    load<u32>(i32x4.extract_lane(at, 0)) |
    load<u32>(i32x4.extract_lane(at, 1)) |
    load<u32>(i32x4.extract_lane(at, 2)) |
    load<u32>(i32x4.extract_lane(at, 3))
  );
}

function shadowLanes(
  shapes: usize,
  first: usize,
  cones: usize,
  candidates: u32,
  x: v128,
  y: v128,
  z: v128,
  wanted: i32,
): i32 {
  const perMetre = V.div(V.of(1), f32x4.sqrt(V.square(x, y, z)));
  const ux = V.mul(x, perMetre),
    uy = V.mul(y, perMetre),
    uz = V.mul(z, perMetre);
  let open = wanted;
  for (let left = candidates; left && open; left &= left - 1) {
    const shape = shapes + <usize>ctz(left) * SHAPE_BYTES,
      at = first + <usize>ctz(left) * PLACEMENT_BYTES,
      cone = cones + <usize>ctz(left) * 4;
    let near = open & i32x4.bitmask(f32x4.ge(V.turn(at + 48, ux, uy, uz), V.spread(cone)));
    if (!near) continue;
    const padding = load<f32>(at, 60);
    for (near &= boxLanes(shape, at, x, y, z, padding, V.of(1)); near; near &= near - 1) {
      if (isCrossed(shape, Lanes.sensorIn(at), v128.load(Lanes.point(ctz(near))), padding)) open ^= near & -near;
    }
  }
  return wanted ^ open;
}

/**
 * Labels each record. `frame` is the pose that takes records to the sensor's frame, then the squares of the least and
 * greatest range, of the body's reach and of the greatest range of a shadow. `moments` has a byte for each point.
 * Missing returns (NaN, infinite or zero) keep the label 0.
 */
export function labelByShapes(
  records: usize,
  count: i32,
  stride: usize,
  frame: usize,
  moments: usize,
  shapes: usize,
  shapeCount: i32,
  placements: usize,
  cones: usize,
  cells: usize,
  labels: usize,
): void {
  for (let i = 0; i < count; i += 4, records += 4 * stride) {
    const a = v128.load(records),
      b = v128.load(records + stride),
      c = v128.load(records + 2 * stride),
      d = v128.load(records + 3 * stride);
    const px = V.xs(a, b, c, d),
      py = V.ys(a, b, c, d),
      pz = V.zs(a, b, c, d);
    const x = V.move(frame, px, py, pz),
      y = V.move(frame + 16, px, py, pz),
      z = V.move(frame + 32, px, py, pz);
    const range2 = V.square(x, y, z);
    const real = v128.and(f32x4.gt(V.square(px, py, pz), V.of(0)), f32x4.lt(range2, V.of(Infinity)));
    const valid = i32x4.bitmask(real) & ((1 << min(4, count - i)) - 1);
    const clipped =
      valid & i32x4.bitmask(v128.or(f32x4.lt(range2, V.spread(frame + 48)), f32x4.gt(range2, V.spread(frame + 52))));
    const inReach = i32x4.bitmask(f32x4.le(range2, V.spread(frame + 56))),
      shadable = i32x4.bitmask(f32x4.le(range2, V.spread(frame + 60)));
    const times = v128.load32_zero(moments + <usize>i);
    let inside = 0,
      shadow = 0;
    const cell = CubeMap.cellOf(x, y, z);
    for (let group: usize = 0; group < <usize>shapeCount; group += 32) {
      const candidates = candidatesOf(cells + (group >> 5) * CELLS * 4, cell),
        own = shapes + group * SHAPE_BYTES;
      for (let left = candidates ? (valid ^ clipped) & ~inside : 0; left;) {
        const moment = load<u8>(moments + <usize>(i + ctz(left)));
        const now = left & i8x16.bitmask(i8x16.eq(times, i8x16.splat(<i8>moment)));
        const first = <usize>moment * <usize>shapeCount + group,
          at = placements + first * PLACEMENT_BYTES;
        if (now & inReach) inside |= insideLanes(own, at, candidates, x, y, z, now & inReach);
        const open = now & shadable & ~inside & ~shadow;
        if (open) shadow |= shadowLanes(own, at, cones + first * 4, candidates, x, y, z, open);
        left ^= now;
      }
    }
    store<i32>(
      labels + <usize>i,
      Lanes.bytes(clipped) * CLIPPED + Lanes.bytes(inside) * INSIDE + Lanes.bytes(shadow & ~inside) * SHADOW,
    );
  }
}

/** The same for one box, whose faces count as inside. `box` is the pose into its frame, then its half sizes. */
export function labelByBox(records: usize, count: i32, stride: usize, frame: usize, box: usize, labels: usize): void {
  for (let i = 0; i < count; i += 4, records += 4 * stride) {
    const a = v128.load(records),
      b = v128.load(records + stride),
      c = v128.load(records + 2 * stride),
      d = v128.load(records + 3 * stride);
    const x = V.xs(a, b, c, d),
      y = V.ys(a, b, c, d),
      z = V.zs(a, b, c, d);
    const range2 = V.square(V.move(frame, x, y, z), V.move(frame + 16, x, y, z), V.move(frame + 32, x, y, z));
    const valid = i32x4.bitmask(v128.and(f32x4.gt(V.square(x, y, z), V.of(0)), f32x4.lt(range2, V.of(Infinity))));
    const clipped =
      valid & i32x4.bitmask(v128.or(f32x4.lt(range2, V.spread(frame + 48)), f32x4.gt(range2, V.spread(frame + 52))));
    const across = v128.and(
      f32x4.le(f32x4.abs(V.move(box, x, y, z)), V.spread(box + 48)),
      f32x4.le(f32x4.abs(V.move(box + 16, x, y, z)), V.spread(box + 52)),
    );
    const inside = i32x4.bitmask(v128.and(across, f32x4.le(f32x4.abs(V.move(box + 32, x, y, z)), V.spread(box + 56))));
    store<i32>(labels + <usize>i, Lanes.bytes(clipped) * CLIPPED + Lanes.bytes(inside & (valid ^ clipped)) * INSIDE);
  }
}

/** For each point (x, y, z), the signed distance to the nearest shape within `limit` and its number; else `limit` and -1. */
export function nearestShapes(
  xyz: usize,
  count: i32,
  shapes: usize,
  shapeCount: i32,
  placements: usize,
  limit: f32,
  distances: usize,
  numbers: usize,
): void {
  for (let i: usize = 0; i < <usize>count; i++, xyz += 12) {
    const x = V.spread(xyz),
      y = V.spread(xyz + 4),
      z = V.spread(xyz + 8);
    let best = limit,
      number = -1;
    for (let n = 0, shape = shapes, at = placements; n < shapeCount; n++, shape += SHAPE_BYTES, at += PLACEMENT_BYTES) {
      const reach = Shape.radius(shape) + max<f32>(best, 0);
      if (!(V.length2(V.sub(v128.load(xyz), v128.load(at, 48))) < reach * reach)) continue;
      const distance = distanceTo(
        shape,
        f32x4.extract_lane(V.move(at, x, y, z), 0),
        f32x4.extract_lane(V.move(at + 16, x, y, z), 0),
        f32x4.extract_lane(V.move(at + 32, x, y, z), 0),
        best,
      );
      if (distance < best) number = n;
      best = min(best, distance);
    }
    store<f32>(distances + 4 * i, best);
    store<i32>(numbers + 4 * i, number);
  }
}

/** For each direction, the first shape that casts a shadow along it and the multiple of it that gets there; else -1. */
export function firstHits(
  xyz: usize,
  count: i32,
  shapes: usize,
  shapeCount: i32,
  placements: usize,
  cones: usize,
  hits: usize,
  numbers: usize,
): void {
  for (let i: usize = 0; i < <usize>count; i++, xyz += 12) {
    const x = V.spread(xyz),
      y = V.spread(xyz + 4),
      z = V.spread(xyz + 8),
      length = sqrt(V.length2(v128.load(xyz)));
    let best: f32 = 1e9,
      number = -1;
    for (let n = 0, shape = shapes, at = placements; n < shapeCount; n++, shape += SHAPE_BYTES, at += PLACEMENT_BYTES) {
      if (!(f32x4.extract_lane(V.turn(at + 48, x, y, z), 0) >= length * load<f32>(cones + <usize>n * 4))) continue;
      if (!boxLanes(shape, at, x, y, z, 0, V.of(best))) continue;
      const hit = hitOf(shape, Lanes.sensorIn(at), v128.load(Lanes.point(0)), best, Search.First);
      if (hit < best) number = n;
      best = min(best, hit);
    }
    store<f32>(hits + 4 * i, number < 0 ? Infinity : best);
    store<i32>(numbers + 4 * i, number);
  }
}
