import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { CALIBRATION_NAMES, CALIBRATIONS, type CalibrationName } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import { describeProblem, type ImportReport } from '../../../shared/export';
import { fromRows, orthonormalize } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';
import type { Review } from '../../../shared/review';
import { BUNDLE } from '../../project/bundle/manifest';
import { readBundle, type Bundle } from '../../project/bundle/read';
import type { Project } from '../../project/project';
import { decodeReview } from '../../project/review-file';
import { parseUrdf } from '../../robot/urdf';
import { IMPORTED_URDF } from './description';

const pose = z.array(z.number()).length(16);
const layers = z.array(z.object({ label: z.string(), xy: z.instanceof(Float32Array) }));
const reviewShape = z.object({
  pictures: z.array(z.object({ title: z.string(), before: layers, after: layers })).optional(),
  frame: z.string(),
  clouds: z.array(z.object({ name: z.string(), xyz: z.instanceof(Float32Array), before: pose, after: pose })),
  freeAxes: z.array(z.object({})),
  plots: z.array(
    z.object({ x: z.array(z.number()), series: z.array(z.object({ y: z.array(z.number().nullable()) })) }),
  ),
});

/** The numbers stand without it, so one that cannot be drawn is only absent. */
function reviewIn(bundle: Bundle, calibration: string): Review | undefined {
  try {
    const review = decodeReview(bundle.text(BUNDLE.review(calibration)) ?? '');
    return reviewShape.safeParse(review).success ? review : undefined;
  } catch {
    return undefined;
  }
}

function isUsable({ verdict, transforms }: StoredResult): boolean {
  const poses = transforms.map(({ matrix }) => fromRows(matrix));
  return (
    verdict !== 'failed' && poses.every((T) => orthonormalize(T).every((value, at) => Math.abs(value - T[at]) < 1e-6))
  );
}

/** Refuses all but an intact bundle, before any project is touched. */
export async function openBundle(path: string): Promise<Bundle> {
  const bundle = await readBundle(path);
  const [problem] = bundle.problems;
  if (problem)
    throw new InputError(`${path} is not as it was exported, so nothing is imported: ${describeProblem(problem)}.`);
  const unusable = bundle.results.find((result) => !isUsable(result));
  if (unusable) throw new InputError(`${path}: ${BUNDLE.result(unusable.calibration)} holds no usable result.`);
  const urdf = bundle.text(BUNDLE.nominalUrdf);
  if (urdf !== undefined) parseUrdf(urdf, `${path}: ${BUNDLE.nominalUrdf}`);
  return bundle;
}

const answerOf = ({ createdAt, transforms, parameters }: StoredResult): unknown => [createdAt, transforms, parameters];

/** Ids are a project's own, so what the result rests on is renamed. A basis that did not come along keeps it stale. */
function adopted(
  project: Project,
  result: StoredResult,
  robot: string,
  ids: ReadonlyMap<string, string>,
): Omit<StoredResult, 'id'> {
  const { id, provenance, ...rest } = result;
  const origin = provenance.importedFrom ?? { robot, id, captures: provenance.captures };
  const here = origin.captures.flatMap(
    ({ sha256 }) => project.state().captures.find((each) => each.sha256 === sha256) ?? [],
  );
  const restsOn = Object.entries(provenance.restsOn).map(([name, used]) => [
    name,
    used && (ids.get(used) ?? `elsewhere-${used}`),
  ]);
  return {
    ...rest,
    provenance: {
      ...provenance,
      captures: here.length === origin.captures.length ? here.map(({ id, sha256 }) => ({ id, sha256 })) : [],
      restsOn: Object.fromEntries(restsOn) as StoredResult['provenance']['restsOn'],
      importedFrom: origin,
    },
  };
}

/** Stores the bundle's results and accepts them. What was accepted before stays in the history. */
export async function importBundle(project: Project, bundle: Bundle): Promise<ImportReport> {
  const robot = bundle.manifest.robot.name;
  const ids = new Map<string, string>();
  const results: ImportReport['results'] = [];
  for (const calibration of CALIBRATION_NAMES) {
    const result = bundle.results.find((each) => each.calibration === calibration);
    if (!result) continue;
    const known = project
      .state()
      .calibrations[calibration].results.find((each) => isDeepStrictEqual(answerOf(each), answerOf(result)));
    const { id } =
      known ?? (await project.addResult(adopted(project, result, robot, ids), reviewIn(bundle, calibration)));
    ids.set(result.id, id);
    results.push({ calibration, id, known: known !== undefined });
  }
  const urdf = bundle.text(BUNDLE.nominalUrdf);
  if (urdf !== undefined) await project.setImported(IMPORTED_URDF, urdf);
  // Accepted only once all are stored, so that a full disk leaves no half of a bundle in force.
  for (const { id } of results) await project.accept(id);
  const unknown = bundle.results.filter(({ calibration }) => !Object.hasOwn(CALIBRATIONS, calibration));
  const stale = results.flatMap(
    ({ calibration }) => project.state().calibrations[calibration as CalibrationName].stale ?? [],
  );
  return {
    robot,
    results,
    notes: [
      ...unknown.map(
        ({ calibration }) => `This version does not know the calibration "${calibration}", so it is left out.`,
      ),
      ...stale.map((reason) => `Stale: ${reason}`),
    ],
  };
}
