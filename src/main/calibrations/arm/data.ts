import type { Camera } from '../../../shared/camera';
import type { Pixel } from '../../../shared/target';
import type { Pose } from '../../../shared/pose';
import type { Vec3 } from '../../../shared/vector';
import type { Plane } from '../../numerics/plane';
import type { JointValues } from '../../robot/kinematics';
import type { Robot } from '../../robot/model';

/** Where a sensor or a target is. */
export interface Mount {
  name: string;
  link: string;
  /** `frame`: the link is its own frame. `link`: it is somewhere on the link. `room`: it stands beside the root link. */
  place: 'frame' | 'link' | 'room';
}

/** How a depth camera made its points, so that they can be made again with a better lens. */
export interface Depth {
  camera: Camera;
  offsetM: number;
  scaling: number;
}

/** In the target's frame, the plane that touches the target where it is nearest to a point. */
export type Surface = (point: Vec3) => Plane;

/**
 * `points` are in the target's frame, and what is measured is in the sensor's.
 * `symmetry` is how many ways round the target looks alike.
 */
export type Measurement =
  | { kind: 'pixels'; points: Vec3[]; pixels: Pixel[]; camera: Camera; symmetry: number }
  | { kind: 'points'; points: Vec3[]; measured: Vec3[]; depth?: Depth; symmetry?: number }
  | { kind: 'pose'; pose: Pose }
  | { kind: 'surface'; measured: Vec3[]; surface: Surface; depth?: Depth };

/** One target, as one sensor saw it. */
export interface View {
  sensor: Mount;
  target: Mount;
  measurement: Measurement;
  /** Names the lens's parameters. Left out: the sensor's name. */
  lens?: string;
  /** The model of robot_calibration's that made it. */
  model?: string;
}

/** The robot at rest. */
export interface Stance {
  joints: JointValues;
  /** The sign of each joint's last move, where it is known. */
  approach: JointValues;
}

export interface ArmSample extends Stance {
  /** From zero, counted through all captures. */
  index: number;
  views: View[];
}

export interface ArmStep {
  name: string;
  free: string[];
  /** Left out: every view. */
  uses?: (view: View) => boolean;
}

export interface ArmData {
  robot: Robot;
  samples: readonly ArmSample[];
  free?: readonly string[];
  hold?: readonly string[];
  exclude?: readonly number[];
  /** Kept out of the solve, to test its answer. */
  validation?: readonly ArmSample[];
  /** The user's own steps, in place of the proposed ones. */
  given?: { steps: ArmStep[]; initial: Record<string, number>; priors: Record<string, number> };
}
