import { isDeepStrictEqual } from 'node:util';
import { CALIBRATION_NAMES, CALIBRATIONS, type CalibrationName } from '../../../shared/calibrations';
import type { ImportReport } from '../../../shared/export';
import type { StoredResult } from '../../../shared/project';
import type { Project } from '../../project/project';
import { IMPORTED_URDF } from './description';
import type { OpenedBundle } from './open';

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
export async function importBundle(project: Project, bundle: OpenedBundle): Promise<ImportReport> {
  const { robot, urdf } = bundle;
  const ids = new Map<string, string>();
  const results: ImportReport['results'] = [];
  for (const calibration of CALIBRATION_NAMES) {
    const result = bundle.results.find((each) => each.calibration === calibration);
    if (!result) continue;
    const known = project
      .state()
      .calibrations[calibration].results.find((each) => isDeepStrictEqual(answerOf(each), answerOf(result)));
    const { id } =
      known ?? (await project.addResult(adopted(project, result, robot, ids), bundle.reviews.get(calibration)));
    ids.set(result.id, id);
    results.push({ calibration, id, known: known !== undefined });
  }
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
