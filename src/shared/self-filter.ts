import { z } from 'zod';
import type { Pose } from './pose';
import type { Result } from './project';
import type { Finding } from './result';
import type { Vec3 } from './vector';

/** A point's label is its place in this list. It takes the first cause that applies; a missing return counts as kept. */
export const CAUSES = ['kept', 'clipped', 'inside', 'shadow'] as const;
export type Cause = (typeof CAUSES)[number];

/** Along the axes of `frame`. */
export interface BodyBox {
  frame: string;
  min: Vec3;
  size: Vec3;
}

/** What the filter does to the scans of one moment. Everything is in the robot's root frame. */
export interface FilterPicture {
  findings: Finding[];
  drawn?: Pick<Result, 'sensors' | 'metrics'> & {
    frame: string;
    /** By `CAUSES`: the returns, and a sample of them. */
    counts: number[];
    clouds: Float32Array[];
    /** T_parent_child of every joint, as the filter poses it. */
    edges: Map<string, Pose>;
    /** Those that have shapes. */
    links: string[];
    box?: BodyBox & { T_root_frame: Pose };
  };
}

/** A selector is `link`, `*::collision name`, `link::index` or `link::collision name`, from weakest to strongest. */
const selectors = z.array(z.string()).optional();
const bySelector = (max: number): z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodNumber>> =>
  z.record(z.string(), z.number().min(0).max(max)).optional();

export const selfFilterSetupSchema = z.object({
  /** Clouds or laser scans. Left out: the source's raw lidar topics. */
  topics: z.array(z.string()).optional(),
  /** Where the rays start. Left out: each message's own frame. */
  sensorFrame: z.string().optional(),
  /** The box's axes. Left out: base_link, or the description's root. */
  boxFrame: z.string().optional(),
  /** In place of the settings of the same names. */
  paddingM: bySelector(10),
  scale: bySelector(10),
  shadowPaddingM: bySelector(10),
  shadowScale: bySelector(10),
  /** If there are any, other shapes are ignored. */
  only: selectors,
  ignored: selectors,
  ignoredInside: selectors,
  ignoredShadow: selectors,
  ignoredBox: selectors,
});
export type SelfFilterSetup = z.infer<typeof selfFilterSetupSchema>;

/** One entry of a padding calibration's `metrics.links`. */
export const linkPaddingSchema = z.object({
  link: z.string(),
  returns: z.number(),
  /** The least that removes its returns. */
  paddingM: z.number(),
  /** The median distance of its returns outside the model's surface; negative inside. */
  offsetM: z.number(),
  disagrees: z.boolean(),
});
export type LinkPadding = z.infer<typeof linkPaddingSchema>;

export const linkPaddingsOf = (result?: { metrics: Record<string, unknown> }): LinkPadding[] =>
  z.array(linkPaddingSchema).safeParse(result?.metrics.links).data ?? [];

/** A calibration's paddings, under those that the user has set. */
export function withCalibratedPadding(
  setup: SelfFilterSetup,
  result?: { metrics: Record<string, unknown> },
): SelfFilterSetup {
  const calibrated = Object.fromEntries(linkPaddingsOf(result).map(({ link, paddingM }) => [link, paddingM]));
  return { ...setup, paddingM: { ...calibrated, ...setup.paddingM } };
}
