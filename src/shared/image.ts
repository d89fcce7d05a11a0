import type { Detection, Pixel } from './target';

/** One byte a pixel, row by row. */
export interface GreyImage {
  width: number;
  height: number;
  data: Uint8Array;
}

/** An image for display, with what was found in it. */
export interface ImageView {
  /** Thinned. */
  image: GreyImage;
  /** Of the original, in whose pixels the points are given. */
  width: number;
  height: number;
  detections: Detection[];
  /** Where a model expects the detected points, in their order. */
  predicted?: Pixel[];
}
