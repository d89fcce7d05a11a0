import { z } from 'zod';
import { quaternionOf, rpyOf, toRows, translationOf, type Pose } from './pose';

export const AXES = ['x', 'y', 'z', 'roll', 'pitch', 'yaw'] as const;
export type Axis = (typeof AXES)[number];

/** `weak`: usable with the stated reservations. `failed`: carries no transform. */
export const verdictSchema = z.enum(['good', 'weak', 'failed']);
export type Verdict = z.infer<typeof verdictSchema>;

export const findingSchema = z.object({
  code: z.string(),
  /** A note leaves the verdict alone, a warning makes it weak, an error makes it failed. */
  severity: z.enum(['note', 'warning', 'error']),
  message: z.string(),
  advice: z.string(),
});
export type Finding = z.infer<typeof findingSchema>;

/** 1-sigma along and about the parent's axes, in metres and radians. null: the data does not determine it. */
export const sigmaSchema = z.record(z.enum(AXES), z.number().nullable());
export type Sigma = z.infer<typeof sigmaSchema>;

export const matrixSchema = z.array(z.array(z.number()).length(4)).length(4);

export const transformSchema = z.object({
  parent: z.string(),
  child: z.string(),
  /** p_parent = matrix · p_child */
  matrix: matrixSchema,
  xyz: z.array(z.number()).length(3),
  rpy: z.array(z.number()).length(3),
  quaternion: z.array(z.number()).length(4),
  sigma: sigmaSchema,
});
export type Transform = z.infer<typeof transformSchema>;

/** Another pose that fits about as well. Solving again with it as the guess chooses it. */
export const rivalSchema = z.object({ parent: z.string(), child: z.string(), matrix: matrixSchema, fit: z.number() });
export type Rival = z.infer<typeof rivalSchema>;

/** What a solver concludes. Workflows add timing and provenance. */
export const outcomeSchema = z.object({
  calibration: z.string(),
  verdict: verdictSchema,
  findings: z.array(findingSchema),
  transforms: z.array(transformSchema),
  rivals: z.array(rivalSchema).optional(),
  metrics: z.record(z.string(), z.json()),
});
export type Outcome = z.infer<typeof outcomeSchema>;
export type Metrics = Outcome['metrics'];

export function describeTransform(parent: string, child: string, T_parent_child: Pose, sigma: Sigma): Transform {
  return {
    parent,
    child,
    matrix: toRows(T_parent_child),
    xyz: [...translationOf(T_parent_child)],
    rpy: [...rpyOf(T_parent_child)],
    quaternion: [...quaternionOf(T_parent_child)],
    sigma,
  };
}

export function verdictOf(findings: readonly Finding[]): Verdict {
  if (findings.some(({ severity }) => severity === 'error')) return 'failed';
  return findings.some(({ severity }) => severity === 'warning') ? 'weak' : 'good';
}

/** Derives the verdict from the findings, puts the gravest first, and withholds the transforms of a failure. */
export function conclude({ calibration, findings, transforms, ...rest }: Omit<Outcome, 'verdict'>): Outcome {
  const verdict = verdictOf(findings);
  const order = ['error', 'warning', 'note'];
  return {
    calibration,
    verdict,
    findings: findings.toSorted((a, b) => order.indexOf(a.severity) - order.indexOf(b.severity)),
    transforms: verdict === 'failed' ? [] : transforms,
    ...rest,
  };
}
