import { z } from 'zod';

export const handEyeSetupSchema = z.object({
  /** Topics of poses, or `TF`. Left out: the likeliest. */
  hand: z.string().optional(),
  camera: z.string().optional(),
  /** The camera stands still, and the hand holds the target. */
  eyeToHand: z.boolean().optional(),
  /** The result's names for the four frames, and the frames that are looked up in TF. */
  frames: z.partialRecord(z.enum(['base', 'hand', 'camera', 'target']), z.string()).optional(),
});
export type HandEyeSetup = z.infer<typeof handEyeSetupSchema>;

export const POSE_TYPE = /\/(PoseStamped|PoseWithCovarianceStamped|TransformStamped|Odometry)$/;

/** In place of a topic of poses: they are looked up in TF, whatever its topics are called. */
export const TF = '/tf';

export const TF_TYPE = /\/(TFMessage|tfMessage)$/;

/** Whether a topic's or a file's name suggests the camera's poses. */
export const namesCamera = (name: string): boolean => /cam|marker|aruco|tag|board|target/i.test(name);

type Topics = readonly { name: string; type: string }[];

/** Where a source's poses can come from. */
export const poseOrigins = (topics: Topics): string[] => [
  ...topics.filter(({ type }) => POSE_TYPE.test(type)).map(({ name }) => name),
  ...(topics.some(({ name, type }) => TF_TYPE.test(type) && !name.endsWith('tf_static')) ? [TF] : []),
];

/** The topics that a set-up stands for, among those of a source. TF stands in for any that is missing. */
export function poseTopicsOf(topics: Topics, setup: HandEyeSetup): [hand?: string, camera?: string] {
  const origins = poseOrigins(topics);
  const [offered, tf] = [origins.filter((name) => name !== TF), origins.find((name) => name === TF)];
  const others = offered.filter((name) => name !== setup.hand);
  const camera = setup.camera ?? others.find(namesCamera) ?? others[setup.hand ? 0 : 1] ?? tf;
  const rest = offered.filter((name) => name !== camera);
  return [setup.hand ?? rest.find((name) => !namesCamera(name)) ?? rest[0] ?? tf, camera];
}
