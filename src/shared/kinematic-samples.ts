import type { Vec3 } from './vector';

/** A camera as its driver described it. Matrices are row by row. */
export interface CameraInfo {
  frame: string;
  width: number;
  height: number;
  distortionModel: string;
  D: number[];
  K: number[];
  R: number[];
  P: number[];
}

/** One pose of the robot, with everything that saw the board in it. */
export interface Sample {
  /** May repeat. */
  id: string;
  board: string;
  /** The chain that holds the board. Any other name means that it stands free. */
  holder: string;
  /** Each point is u, v and, from an RGB-D camera, depth. */
  cameras: { id: string; points: Vec3[]; info: CameraInfo }[];
  /** Each point is tilt, bearing and range. */
  lasers: { id: string; points: Vec3[]; joint?: string }[];
  chains: { id: string; names: string[]; positions: number[] }[];
}
