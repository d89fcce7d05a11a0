import type { Camera } from '../../shared/camera';
import type { GreyImage } from '../../shared/image';
import { compose, fromAxes, invert, type Pose } from '../../shared/pose';
import { facingSign, targetCentre, targetSize, type Target } from '../../shared/target';
import { Random } from '../numerics/random';
import { blur, toGrey, type Plane } from './image';
import { unproject } from './lens';
import { isInk, patternOf, type Pattern } from './pattern';

export interface PlacedTarget {
  target: Target;
  T_camera_target: Pose;
}

export interface RenderOptions {
  seed?: number;
  /** Sigma, in grey levels. */
  noise?: number;
  blurPx?: number;
}

const GREY = { ink: 25, paper: 225, back: 170, room: 110 };
/** Rays are exact at this spacing in pixels, and interpolated in between. */
const NODE_PX = 4;
/** A Fibonacci lattice over each pixel that an edge crosses: no two samples share a row or a column. */
const SAMPLES = { count: 55, stride: 34 };

const rayGrids = new WeakMap<Camera, Float64Array>();
const nodesAcross = (pixels: number): number => Math.ceil(pixels / NODE_PX) + 2;

/** Through every `NODE_PX`th pixel corner. */
function rayGrid(camera: Camera): Float64Array {
  const known = rayGrids.get(camera);
  if (known) return known;
  const across = nodesAcross(camera.width);
  const rays = new Float64Array(3 * across * nodesAcross(camera.height));
  for (let node = 0; node < rays.length / 3; node++) {
    rays.set(unproject(camera, [(node % across) * NODE_PX - 0.5, Math.floor(node / across) * NODE_PX - 0.5]), 3 * node);
  }
  rayGrids.set(camera, rays);
  return rays;
}

/** Its origin is the pattern's top left corner, with x right, y down and z into the sheet. */
function sheetPose({ target, T_camera_target }: PlacedTarget): Pose {
  const [[x, y], [width, height], down] = [targetCentre(target), targetSize(target), -facingSign(target)];
  return compose(
    T_camera_target,
    fromAxes([1, 0, 0], [0, down, 0], [0, 0, down], [x - width / 2, y - (down * height) / 2, 0]),
  );
}

/** The grey that the sheet has at a place in the image, counted from its top left corner; -1 beside the sheet. */
function sheetShader(camera: Camera, pattern: Pattern, T: Pose): (u: number, v: number) => number {
  const [rays, across] = [rayGrid(camera), nodesAcross(camera.width)];
  const marginM = pattern.squareM * (pattern.columns === 1 ? 0.25 : 0.6);
  const [rightM, bottomM] = [pattern.columns, pattern.rows].map((squares) => squares * pattern.squareM + marginM);
  return (u, v) => {
    const [column, row] = [(u / NODE_PX) | 0, (v / NODE_PX) | 0];
    const a = u / NODE_PX - column;
    const b = v / NODE_PX - row;
    const top = 3 * (row * across + column);
    const low = top + 3 * across;
    const x = (1 - b) * ((1 - a) * rays[top] + a * rays[top + 3]) + b * ((1 - a) * rays[low] + a * rays[low + 3]);
    const y =
      (1 - b) * ((1 - a) * rays[top + 1] + a * rays[top + 4]) + b * ((1 - a) * rays[low + 1] + a * rays[low + 4]);
    const z =
      (1 - b) * ((1 - a) * rays[top + 2] + a * rays[top + 5]) + b * ((1 - a) * rays[low + 2] + a * rays[low + 5]);
    const range = -T[11] / (T[8] * x + T[9] * y + T[10] * z);
    const xM = T[3] + range * (T[0] * x + T[1] * y + T[2] * z);
    const yM = T[7] + range * (T[4] * x + T[5] * y + T[6] * z);
    if (!(range > 0 && xM > -marginM && yM > -marginM && xM < rightM && yM < bottomM)) return -1;
    if (T[11] > 0) return GREY.back;
    return isInk(pattern, xM, yM) ? GREY.ink : GREY.paper;
  };
}

function paint({ width, height, data }: Plane, shade: (u: number, v: number) => number): void {
  let [above, below] = [new Int16Array(width + 1), new Int16Array(width + 1)];
  for (let y = -1; y < height; y++) {
    [above, below] = [below, above];
    for (let x = 0; x <= width; x++) below[x] = shade(x, y + 1);
    for (let x = 0; y >= 0 && x < width; x++) {
      const grey = above[x];
      if (grey === above[x + 1] && grey === below[x] && grey === below[x + 1]) {
        if (grey >= 0) data[y * width + x] = grey;
        continue;
      }
      let total = 0;
      for (let k = 0; k < SAMPLES.count; k++) {
        const seen = shade(
          x + (k + 0.5) / SAMPLES.count,
          y + (((k * SAMPLES.stride) % SAMPLES.count) + 0.5) / SAMPLES.count,
        );
        total += seen < 0 ? data[y * width + x] : seen;
      }
      data[y * width + x] = total / SAMPLES.count;
    }
  }
}

/** Printed targets before a plain wall, through the camera's lens. The same seed gives the same bytes. */
export async function renderImage(
  camera: Camera,
  placed: readonly PlacedTarget[],
  { seed = 1, noise = 2, blurPx = 0.7 }: RenderOptions = {},
): Promise<GreyImage> {
  const { width, height } = camera;
  const plane = { width, height, data: new Float32Array(width * height).fill(GREY.room) };
  const rangeOf = ({ T_camera_target: T }: PlacedTarget): number => Math.hypot(T[3], T[7], T[11]);
  for (const each of placed.toSorted((a, b) => rangeOf(b) - rangeOf(a))) {
    paint(plane, sheetShader(camera, await patternOf(each.target), invert(sheetPose(each))));
  }
  const [blurred, random] = [blur(plane, blurPx), new Random(seed)];
  for (let at = 0; noise > 0 && at < blurred.data.length; at++) {
    // The sum of four random bytes is near enough to Gaussian, at a fraction of the cost.
    const bits = random.bits();
    blurred.data[at] +=
      (((bits & 255) + ((bits >> 8) & 255) + ((bits >> 16) & 255) + (bits >>> 24) - 510) * noise) / 147.8;
  }
  return toGrey(blurred);
}
