import type { Pixel } from '../../shared/target';

export const minus = (a: Pixel, b: Pixel): Pixel => [a[0] - b[0], a[1] - b[1]];
/** a + factor · b */
export const plus = (a: Pixel, b: Pixel, factor = 1): Pixel => [a[0] + factor * b[0], a[1] + factor * b[1]];
export const times = (a: Pixel, factor: number): Pixel => [a[0] * factor, a[1] * factor];
export const lengthOf = (a: Pixel): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);
export const distance = (a: Pixel, b: Pixel): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
/** Positive if b lies clockwise of a on the screen. */
export const wedge = (a: Pixel, b: Pixel): number => a[0] * b[1] - a[1] * b[0];
export const meanPixel = (pixels: readonly Pixel[]): Pixel =>
  times(
    pixels.reduce((a, b) => plus(a, b)),
    1 / pixels.length,
  );

/** From an image that was shrunk by `factor` to the original. */
export const enlarged = ([u, v]: Pixel, factor: number): Pixel => [(u + 0.5) * factor - 0.5, (v + 0.5) * factor - 0.5];

/** The projective map that takes (0, 0), (1, 0), (1, 1) and (0, 1) to these corners. */
export function quadMap([a, b, c, d]: readonly Pixel[]): (x: number, y: number) => Pixel {
  const [skew, right, down] = [plus(minus(a, b), minus(c, d)), minus(b, c), minus(d, c)];
  const [g, h] = [wedge(skew, down) / wedge(right, down), wedge(right, skew) / wedge(right, down)];
  const [alongX, alongY] = [plus(minus(b, a), b, g), plus(minus(d, a), d, h)];
  return (x, y) => times(plus(plus(a, alongX, x), alongY, y), 1 / (g * x + h * y + 1));
}
