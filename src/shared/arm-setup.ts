import { z } from 'zod';
import { cameraSchema } from './camera';
import { findingSchema } from './result';
import { targetSchema } from './target';

/** Stands in for a link where a camera or a target is not on the robot. */
export const ROOM = 'room';

const names = z.array(z.string());

/** ax + by + cz + d = 0 in the base link. */
const planeBlock = z.object({ sensor: z.string(), plane: z.array(z.number()).length(4) });
/** The sensor's points lie in one plane with another's, or on a link's mesh. */
const surfaceBlock = z.union([
  z.object({ sensor: z.string(), other: z.string() }),
  z.object({ sensor: z.string(), link: z.string() }),
]);
export type SurfaceBlock = z.infer<typeof planeBlock | typeof surfaceBlock>;

/** robot_calibration's parameter file, in our parameter names. */
export const recipeSchema = z.object({
  name: z.string(),
  baseLink: z.string(),
  /** By the observation's sensor_name. Cameras that share `lens` are one device. */
  models: z.record(
    z.string(),
    z.object({ type: z.enum(['chain3d', 'camera3d', 'camera2d']), frame: z.string(), lens: z.string() }),
  ),
  steps: z
    .array(
      z.object({
        name: z.string(),
        free: names,
        /** The model that measures, and the one that carries the points. */
        pairs: z.array(z.object({ sensor: z.string(), carrier: z.string() })),
        planes: z.array(planeBlock),
        surfaces: z.array(surfaceBlock).optional(),
      }),
    )
    .min(1),
  initial: z.record(z.string(), z.number()),
  /** By parameter, the sigma of a pull towards the nominal value. */
  priors: z.record(z.string(), z.number().positive()),
  findings: z.array(findingSchema),
});
export type Recipe = z.infer<typeof recipeSchema>;

/** Whatever is left out is proposed from the URDF and the data. */
export const armSetupSchema = z.object({
  /** The camera's image topic, or a topic of measured points or poses. */
  topic: z.string().optional(),
  /** The camera's own frame, the link that carries it, or `room`. */
  cameraLink: z.string().optional(),
  /** In place of the recorded CameraInfo. */
  camera: cameraSchema.optional(),
  target: targetSchema.optional(),
  /** The link that carries the target, or `room`. */
  targetLink: z.string().optional(),
  /** Markers on the robot's own links, in place of `target`. */
  markers: z.array(z.object({ name: z.string(), link: z.string().optional(), target: targetSchema })).optional(),
  /** Parameters to solve for, or not to, whatever is proposed. A joint's name alone stands for its offset. */
  free: names.optional(),
  hold: names.optional(),
  /** Samples to leave out, from zero, counted through all captures. */
  exclude: z.array(z.number().int().min(0)).optional(),
  /** The last capture is kept out of the solve, to test its answer. */
  validateLast: z.boolean().optional(),
  recipe: recipeSchema.optional(),
});
export type ArmSetup = z.infer<typeof armSetupSchema>;
