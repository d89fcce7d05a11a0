// What the Arm tab draws and the exporter writes. Every position is in the frame of the URDF's root.
import type { ImageView } from './image';
import type { OutputFile, ParameterResult } from './kinematic-review';
import type { Pixel } from './target';
import type { Vec3 } from './vector';

/** `scale` is only ever tested for. */
export type Family = 'target' | 'sensor' | 'offset' | 'link' | 'gearing' | 'backlash' | 'lens' | 'distortion' | 'scale';

/** A link's origin with the robot in one pose. */
export interface LinkPlace {
  name: string;
  parent?: string;
  xyz: Vec3;
}

export interface ArmProposal {
  /** Links, or `room`. */
  cameraLink: string;
  targetLinks: string[];
  /** The moving joints between them. */
  chain: string[];
  steps: { name: string; added: string[] }[];
  parameters: (Pick<ParameterResult, 'name' | 'unit' | 'initial'> & { family: Family; free: boolean })[];
}

/** Points as xyz: where the model puts the target's, and where the sensor saw them. */
export interface ArmFit {
  predicted: Float32Array;
  seen: Float32Array;
  rmsM: number;
}

export interface ArmSampleReview {
  index: number;
  status: 'used' | 'excluded' | 'rejected';
  joints: Record<string, number>;
  /** The two ends of each bone of the chain. */
  bones: Float32Array;
  before: ArmFit;
  after?: ArmFit;
}

export interface ArmReview {
  links: LinkPlace[];
  proposal?: ArmProposal;
  samples: ArmSampleReview[];
  files: OutputFile[];
}

/** How much of what could be shown the samples have shown. */
export interface Coverage {
  /** Each joint's range, and its value in each sample. */
  joints: { name: string; unit: 'm' | 'rad'; range: [number, number]; values: number[] }[];
  /** 1 sigma of the tool's pose if it were solved now. Absent while the samples are too few to say. */
  tool?: { sigmaM: number; sigmaRad: number };
}

export interface Suggestion {
  joints: Record<string, number>;
  /** The tool's sigmas once this sample is taken too. */
  tool: { sigmaM: number; sigmaRad: number };
}

export interface Advice {
  /** Those that show the target, saved or not. */
  samples: number;
  coverage?: Coverage;
  /** Where in the image the target has been. */
  corners: Pixel[];
  next?: Suggestion;
}

/** The robot and its camera at one moment. */
export interface Look {
  view?: ImageView;
  joints: Record<string, number>;
  /** Why no sample can be taken of it. */
  obstacle?: string;
  /** Why the robot cannot be sent to poses. */
  immobile?: string;
  /** Samples that were taken and are not in a capture yet. */
  unsaved: number;
}
