import { z } from 'zod';
import type { StoredResult } from '../../../shared/project';
import { verdictSchema } from '../../../shared/result';

export const BUNDLE_FORMAT = 1;

/** Where things are in a bundle. Each consumer's files have the paths that its exporter gives them. */
export const BUNDLE = {
  manifest: 'manifest.json',
  note: 'README.txt',
  report: 'report.html',
  launch: 'launch/static_transforms.launch.py',
  urdf: 'robot/calibrated.urdf',
  nominalUrdf: 'robot/nominal.urdf',
  result: (calibration: string) => `results/${calibration}.json`,
  review: (calibration: string) => `reviews/${calibration}.json`,
};

export const BUNDLE_LIMITS = { files: 2000, fileMb: 64, totalMb: 256 };

export const isBundlePath = (path: string): boolean => /\.zip$/i.test(path);

/** Stays inside the folder that it is unpacked in, on any system. */
export const isInsidePath = (path: string): boolean =>
  path.length <= 240 && !/[\\:\p{Cc}]/u.test(path) && path.split('/').every((part) => !/^[. ]*$/.test(part));

export const manifestSchema = z.looseObject({
  formatVersion: z.literal(BUNDLE_FORMAT),
  robot: z.looseObject({ name: z.string().min(1) }),
  appVersion: z.string(),
  createdAt: z.string(),
  simulated: z.boolean(),
  results: z.array(
    z.looseObject({
      calibration: z.string(),
      id: z.string(),
      verdict: verdictSchema,
      simulated: z.boolean(),
      stale: z.boolean(),
      restsOn: z.record(z.string(), z.string().nullable()),
      captures: z.array(z.object({ id: z.string(), sha256: z.string() })),
    }),
  ),
  files: z.array(
    z.looseObject({
      path: z.string().refine(isInsidePath, 'the path leaves the bundle'),
      sha256: z.string().regex(/^[0-9a-f]{64}$/),
    }),
  ),
});
export type Manifest = z.infer<typeof manifestSchema>;

/** An accepted result, and why it is stale if it is. */
export interface BundledResult {
  result: StoredResult;
  stale?: string;
}

export function manifestEntry({ result, stale }: BundledResult): Manifest['results'][number] {
  const { calibration, id, verdict, simulated, provenance } = result;
  const { restsOn, captures, importedFrom } = provenance;
  return {
    calibration,
    id,
    verdict,
    simulated,
    stale: stale !== undefined,
    restsOn,
    captures: importedFrom?.captures ?? captures,
  };
}

/** What a reader must not overlook about a result, a word each. */
export const marksOf = (entry: { verdict: string; stale?: unknown; simulated: boolean }): string[] => [
  entry.verdict,
  ...(entry.stale ? ['stale'] : []),
  ...(entry.simulated ? ['simulated'] : []),
];
