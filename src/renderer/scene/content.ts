import type { Pose } from '../../shared/pose';
import type { FreeAxis } from '../../shared/review';
import type { PosedRobot } from '../../shared/robot/posed';
import type { PlacedShape } from '../../shared/solid';
import type { Vec3 } from '../../shared/vector';

export type ColourMode = 'sensor' | 'height' | 'residual' | 'inlier';

export interface SceneCloud {
  name: string;
  xyz: Float32Array;
  pose: Pose;
  residualM?: Float32Array;
  inlier?: Uint8Array;
  /** The name of a colour of theme.css, for points that belong to a class. They are drawn larger. */
  colour?: string;
}

/** A line drawing. */
export interface SceneFigure {
  name: string;
  /** The two ends of each line, in the content's frame. */
  xyz: Float32Array;
  /** The name of a colour of theme.css. */
  colour: string;
  /** Only background, so the camera does not fit to it. */
  faint?: boolean;
  /** The corners of translucent triangles, drawn with the lines. */
  fill?: Float32Array;
  labels?: { text: string; position: Vec3; emphasised?: boolean }[];
}

/** A place that the user can choose by clicking its name. */
export interface ScenePin {
  name: string;
  xyz: Vec3;
  chosen?: boolean;
}

/** What a 3D view shows. Every pose is in `frame`. */
export interface SceneContent {
  frame: string;
  clouds: readonly SceneCloud[];
  robot?: readonly PlacedShape[];
  /** In place of `robot`: the view poses it, with sliders for the joints that nothing reports. */
  posed?: PosedRobot;
  /** The clouds are classes of points and no sensors. One without a colour is the background. */
  classed?: boolean;
  /** The camera fits to the robot and the figures, and not to the room. */
  nearRobot?: boolean;
  figures?: readonly SceneFigure[];
  pins?: readonly ScenePin[];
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
