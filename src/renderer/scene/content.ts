import type { Pose } from '../../shared/pose';
import type { FreeAxis } from '../../shared/review';
import type { Solid } from '../../shared/solid';

export type ColourMode = 'sensor' | 'height' | 'residual' | 'inlier';

export interface SceneCloud {
  name: string;
  xyz: Float32Array;
  pose: Pose;
  residualM?: Float32Array;
  inlier?: Uint8Array;
}

/** What a 3D view shows. Every pose is in `frame`. */
export interface SceneContent {
  frame: string;
  clouds: readonly SceneCloud[];
  robot?: readonly Solid[];
  freeAxes?: readonly FreeAxis[];
}

/** How the user has chosen to see it. */
export interface SceneStyle {
  colourMode: ColourMode;
  hiddenClouds: ReadonlySet<string>;
  show: { robot: boolean; frames: boolean; grid: boolean };
  /** The heights at the two ends of the height colours. */
  heightsM: readonly number[];
  /** Only points between these heights are drawn. */
  sliceM?: readonly number[];
  gridCellM: number;
  /** The residual that gets the strongest colour. */
  residualLimitM: number;
}
