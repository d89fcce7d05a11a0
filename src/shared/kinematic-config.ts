// The PR2 estimator's configuration, free of files. The system keeps the layout and the keys of its users' YAML.
import { z } from 'zod';
import { findingSchema } from './result';

export const SIX = ['x', 'y', 'z', 'rx', 'ry', 'rz'] as const;
export const DH_COLUMNS = ['theta', 'alpha', 'a', 'd'] as const;
export const SHIFTS = ['baseline_shift', 'f_shift', 'cx_shift', 'cy_shift'] as const;
export const SPACINGS = ['spacing_x', 'spacing_y'] as const;

const numbers = z.array(z.number());
const six = numbers.length(6, 'must hold six numbers: x, y, z and three for the rotation');
const positive = z.number().positive();
const corners = z.number().int().min(1).max(100);
const named = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodRecord<z.ZodString, Item>> =>
  z.record(z.string(), item).default({});

// Everything under `cov` is a standard deviation.
const chain = z.object({ gearing: numbers, cov: z.object({ joint_angles: z.array(z.number().min(0)) }) });
const laser = z.object({ gearing: z.number(), cov: z.object({ tilt: positive, bearing: positive, range: positive }) });
const camera = z.object({
  baseline_shift: z.number().default(0),
  f_shift: z.number().default(0),
  cx_shift: z.number().default(0),
  cy_shift: z.number().default(0),
  baseline_rgbd: positive.optional(),
  cov: z.object({ u: positive, v: positive, x: positive.optional() }),
});
const checkerboards = named(
  z.object({ corners_x: corners, corners_y: corners, spacing_x: positive, spacing_y: positive }),
);

export const dhSystemSchema = z.object({
  dh_chains: named(chain.extend({ dh: z.array(numbers.length(4, 'must hold four numbers: theta, alpha, a, d')) })),
  tilting_lasers: named(laser.extend({ before_joint: six, after_joint: six })),
  /** xyz and a rotation vector. */
  transforms: named(six),
  rectified_cams: named(camera),
  checkerboards,
});
export type DhSystem = z.infer<typeof dhSystemSchema>;

const route = z.object({
  before_chain: z.array(z.string()).default([]),
  chain_id: z.string().optional(),
  dh_link_num: z.number().int().optional(),
  after_chain: z.array(z.string()).default([]),
});
export type DhRoute = z.infer<typeof route>;

export const dhSensorsSchema = z.object({
  camera_chains: z.array(z.object({ sensor_id: z.string(), camera_id: z.string(), chain: route })).default([]),
  chains: z.array(route.extend({ sensor_id: z.string(), chain_id: z.string() })).default([]),
  tilting_lasers: z.array(z.object({ sensor_id: z.string(), laser_id: z.string() })).default([]),
});
export type DhSensors = z.infer<typeof dhSensorsSchema>;

export const urdfSystemSchema = z.object({
  base_link: z.string().default('base_link'),
  sensors: z.object({
    chains: named(chain.extend({ root: z.string(), tip: z.string() })),
    tilting_lasers: named(laser.extend({ joint: z.string(), frame_id: z.string() })),
    rectified_cams: named(camera.extend({ chain_id: z.string().optional(), frame_id: z.string() })),
  }),
  /** xyz and roll, pitch, yaw. */
  transforms: named(six),
  checkerboards,
  default_floating_initial_pose: six.optional(),
});
export type UrdfSystem = z.infer<typeof urdfSystemSchema>;

/** An entry of a free file, kept so that it can be checked once the robot is known. */
const maskSchema = z.object({
  file: z.string(),
  section: z.string(),
  owner: z.string(),
  /** Empty for a transform. */
  key: z.string(),
  length: z.number(),
});
export type Mask = z.infer<typeof maskSchema>;

export const stepSchema = z.object({
  name: z.string(),
  /** Parameters by name, such as `head_chain.0.theta` or `wide_stereo_frame_joint.rz`. */
  free: z.array(z.string()),
  sensors: z.array(z.string()),
  useCov: z.boolean(),
  /** The stem of its three files. */
  output: z.string().regex(/^(?!\.)[^/\\:*?"<>|\p{Cc}]{1,100}$/u, 'must be a plain file name, with no folder'),
});
export type Step = z.infer<typeof stepSchema>;

export const kinematicConfigSchema = z.object({
  /** The file that it came from, for messages. */
  name: z.string(),
  geometry: z.discriminatedUnion('era', [
    z.object({ era: z.literal('dh'), system: dhSystemSchema, sensors: dhSensorsSchema }),
    z.object({ era: z.literal('urdf'), system: urdfSystemSchema }),
  ]),
  steps: z.array(stepSchema).min(1),
  masks: z.array(maskSchema),
  initialPoses: z.array(six).optional(),
  /** Samples that the configuration itself leaves out, from zero. */
  skip: z.array(z.number().int().min(0)),
  /** What reading the files turned up. */
  findings: z.array(findingSchema),
});
export type KinematicConfig = z.infer<typeof kinematicConfigSchema>;
export type Geometry = KinematicConfig['geometry'];

export const kinematicSetupSchema = z.object({
  config: kinematicConfigSchema.optional(),
  /** Samples to leave out, from zero, counted through all captures. */
  exclude: z.array(z.number().int().min(0)).optional(),
  /** Of several captures, the last is not solved from but predicted. */
  validateLast: z.boolean().optional(),
});

/** Plain character order, as the PR2 estimator has it: `10` before `2`, capitals before lower case. */
export const inNameOrder = (steps: readonly Step[]): Step[] =>
  steps.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name));

export function sensorIdsOf(geometry: Geometry): string[] {
  if (geometry.era === 'urdf') return Object.values(geometry.system.sensors).flatMap((section) => Object.keys(section));
  return Object.values(geometry.sensors).flatMap((list) => list.map((sensor) => sensor.sensor_id));
}
