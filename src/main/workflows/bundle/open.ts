// Reading a bundle unpacks and hashes all of it, so these run as tasks.
import { InputError } from '../../../shared/errors';
import { describeProblem, type Verification } from '../../../shared/export';
import { fromRows, orthonormalize } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';
import type { Review } from '../../../shared/review';
import { BUNDLE } from '../../project/bundle/manifest';
import { readBundle, verificationOf } from '../../project/bundle/read';
import { decodeReview } from '../../project/review-file';
import { parseUrdf } from '../../robot/urdf';

/** What an import takes from a bundle. */
export interface OpenedBundle {
  robot: string;
  results: StoredResult[];
  /** By calibration. */
  reviews: Map<string, Review | undefined>;
  urdf?: string;
}

export const verifyBundle = async (path: string): Promise<Verification> => verificationOf(path, await readBundle(path));

function isUsable({ verdict, transforms }: StoredResult): boolean {
  const poses = transforms.map(({ matrix }) => fromRows(matrix));
  return (
    verdict !== 'failed' && poses.every((T) => orthonormalize(T).every((value, at) => Math.abs(value - T[at]) < 1e-6))
  );
}

/** Refuses all but an intact bundle, before any project is touched. */
export async function openBundle(path: string): Promise<OpenedBundle> {
  const { manifest, problems, results, text } = await readBundle(path);
  if (problems.length > 0)
    throw new InputError(`${path} is not as it was exported, so nothing is imported: ${describeProblem(problems[0])}.`);
  const unusable = results.find((result) => !isUsable(result));
  if (unusable) throw new InputError(`${path}: ${BUNDLE.result(unusable.calibration)} holds no usable result.`);
  const urdf = text(BUNDLE.nominalUrdf);
  if (urdf !== undefined) parseUrdf(urdf, `${path}: ${BUNDLE.nominalUrdf}`);
  const reviews = results.map(
    ({ calibration }) => [calibration, decodeReview(text(BUNDLE.review(calibration)) ?? '')] as const,
  );
  return { robot: manifest.robot.name, results, reviews: new Map(reviews), urdf };
}
