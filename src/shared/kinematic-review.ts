// What the Kinematics tab draws and the exporter writes. Every position is in the root frame.
import type { Step } from './kinematic-config';
import type { Pose } from './pose';
import type { Result } from './project';
import type { Review } from './review';
import { DEGREE } from './vector';

export type ParameterResult = NonNullable<Result['parameters']>[number];
export type Unit = ParameterResult['unit'];

const SHOWN: Record<Unit, [factor: number, digits: number, unit: string]> = {
  m: [1000, 2, ' mm'],
  rad: [1 / DEGREE, 3, '°'],
  px: [1, 2, ' px'],
  'px·m': [1, 3, ' px·m'],
  s: [1000, 1, ' ms'],
  '': [1, 5, ''],
};

/** As people read it: in millimetres and degrees, and never "-0.00". */
export function quantity(value: number, unit: Unit): string {
  const [factor, digits, name] = SHOWN[unit];
  return `${(value * factor).toFixed(digits).replace(/^-(?=[0.]*$)/, '')}${name}`;
}

export interface ViewFit {
  sensor: string;
  /** RMS distance per corner, in the sensor's unit. */
  rms: number;
  /** Where the sensor puts each corner, as xyz. For a camera, the nearest point on the pixel's ray. */
  seen: Float32Array;
}

/** One sample with its board fitted to one state of the system. */
export interface SampleFit {
  corners: Float32Array;
  views: ViewFit[];
  /** For each sensor, the xyz of the joints on the way to it. */
  limbs: Float32Array[];
}

export interface SampleReview {
  index: number;
  id: string;
  /** The corners in each row of its board. */
  columns: number;
  status: 'used' | 'excluded' | 'rejected';
  /** The sensors that saw the board half a turn round. */
  turned: string[];
  before: SampleFit;
  after?: SampleFit;
}

/** The cells of a symmetric matrix that are not zero, on and above its diagonal. */
export interface SparseMatrix {
  size: number;
  /** A line of "row column value" for each. One text crosses between threads far quicker than many small lists. */
  cells: string;
}

export interface OutputFile {
  path: string;
  /** A matrix is written out only on export, since its text grows with the square of the samples. */
  content: string | SparseMatrix;
  /** Where it goes and what reads it, for a bundle's README. */
  where?: string;
  /** Of a URDF: the solver's poses of links, with every joint at zero. A bundle checks the text against them. */
  links?: { parent: string; child: string; expected: Pose }[];
  /** Of a YAML file: the solver's numbers, each list under the keys that lead to it. Checked likewise. */
  numbers?: { keys: string[]; expected: number[] }[];
}

export interface KinematicReview {
  root: string;
  sensors: { id: string; kind: 'camera' | 'chain' | 'laser' }[];
  /** All that lie on the way to a sensor or that a step frees. */
  parameters: Pick<ParameterResult, 'name' | 'unit' | 'initial'>[];
  samples: SampleReview[];
  /** The cost per residual after each iteration. Unweighted steps, being in other units, are here only if all are. */
  curves: { step: Step['name']; costs: number[] }[];
  files: OutputFile[];
}

/** A review travels and is stored whole, so a calibration with no clouds to show puts its own content in `details`. */
export const detailedReview = (frame: string, details: { files: OutputFile[] }): Review & { details: unknown } => ({
  frame,
  clouds: [],
  freeAxes: [],
  plots: [],
  details,
});

export const detailsOf = <Details = KinematicReview>(review?: Review): Details | undefined =>
  (review as { details?: Details } | undefined)?.details;
