import type { Pose } from './pose';
import type { Vec3 } from './vector';

/** What the Review step draws. All poses and directions are in `frame`, which is z-up when the data tells where up is. */
export interface Review {
  frame: string;
  clouds: ReviewCloud[];
  freeAxes: FreeAxis[];
  plots: Plot[];
  /** For the report of a calibration that has no clouds to show. */
  pictures?: Picture[];
}

/** One flat view before and after, drawn to one scale. y is up in metres, and down in pixels. */
export interface Picture {
  title: string;
  unit: 'm' | 'px';
  /** The names of what runs across and up. Left out: x and y. */
  axes?: [string, string];
  before: PictureLayer[];
  after: PictureLayer[];
}

export interface PictureLayer {
  label: string;
  kind: 'points' | 'outline';
  xy: Float32Array;
}

export interface ReviewCloud {
  /** The cloud's own frame. */
  name: string;
  /** Thinned for display, in the cloud's own frame. */
  xyz: Float32Array;
  /** At the guess and at the answer. */
  before: Pose;
  after: Pose;
  /** Signed distance to the other lidars' surface, or to the floor. NaN where there is nothing to compare with. */
  residualM?: Float32Array;
  /** 1 for the points that the floor was fitted to. */
  inlier?: Uint8Array;
}

/** A slide along, or a turn about, a line that the data cannot measure. */
export interface FreeAxis {
  kind: 'translation' | 'rotation';
  origin: Vec3;
  direction: Vec3;
  label: string;
}

export interface Plot {
  title: string;
  kind: 'line' | 'bars';
  xLabel: string;
  yLabel: string;
  x: number[];
  /** `spread` is drawn as a band to either side of `y`. */
  series: { label: string; y: (number | null)[]; spread?: number[] }[];
}
