import { z } from 'zod';

export const handEyeSetupSchema = z.object({
  /** Topics of poses. Left out: the likeliest. */
  hand: z.string().optional(),
  camera: z.string().optional(),
  /** The camera stands still, and the hand holds the target. */
  eyeToHand: z.boolean().optional(),
  /** The result's names for the four frames. */
  frames: z.partialRecord(z.enum(['base', 'hand', 'camera', 'target']), z.string()).optional(),
});
export type HandEyeSetup = z.infer<typeof handEyeSetupSchema>;

export const POSE_TYPE = /\/(PoseStamped|PoseWithCovarianceStamped|TransformStamped|Odometry)$/;

const SEEN = /cam|marker|aruco|tag|board|target/i;

/** The topics that a set-up stands for, among those of a source. */
export function poseTopicsOf(
  topics: readonly { name: string; type: string }[],
  setup: HandEyeSetup,
): [hand?: string, camera?: string] {
  const offered = topics.filter(({ type }) => POSE_TYPE.test(type)).map(({ name }) => name);
  const others = offered.filter((name) => name !== setup.hand);
  const camera = setup.camera ?? others.find((name) => SEEN.test(name)) ?? others[setup.hand ? 0 : 1];
  const rest = offered.filter((name) => name !== camera);
  return [setup.hand ?? rest.find((name) => !SEEN.test(name)) ?? rest[0], camera];
}
