import { join } from 'node:path';
import { CALIBRATIONS, type CalibrationName } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import type { Capture, CheckReport, StoredResult } from '../../shared/project';
import type { Review } from '../../shared/review';
import { resolveSettings } from '../../shared/settings/declare';
import type { Take } from '../../shared/source';
import type { DescriptionOptions } from '../formats/description/read';
import type { JobOptions } from '../jobs/job';
import { sha256, validate } from '../project/files';
import { LAYOUT } from '../project/layout';
import type { Project } from '../project/project';
import { APP_VERSION } from '../project/version';
import { runTask } from './run-task';
import type { Request } from './workflow';

const restsOn = (name: CalibrationName): readonly CalibrationName[] => CALIBRATIONS[name].restsOn;

export interface StepOptions extends JobOptions {
  /** Laid over the project's stored choices, for this step only. */
  choices?: { setup?: object; settings?: Record<string, unknown> };
}

export async function requestOf(
  project: Project,
  name: CalibrationName,
  { choices }: StepOptions,
): Promise<Omit<Request, 'basis'> & { basis: Record<string, StoredResult | undefined> }> {
  const { calibrations } = project.state();
  const setup = { ...calibrations[name].setup, ...choices?.setup };
  const settings = { ...calibrations[name].settings, ...choices?.settings };
  return {
    setup: validate<Request['setup']>(CALIBRATIONS[name].setup, setup, `The set-up in ${LAYOUT.project}`),
    settings: resolveSettings(CALIBRATIONS[name].settings, settings),
    urdf: await descriptionOf(project),
    basis: Object.fromEntries(restsOn(name).map((basis) => [basis, calibrations[basis].current])),
  };
}

/** Names what would spoil the run, before anything is captured. */
export async function checkTake(
  project: Project,
  calibration: CalibrationName,
  take: Take,
  options: StepOptions = {},
): Promise<CheckReport> {
  const request = await requestOf(project, calibration, options);
  return runTask({ name: 'check', input: { calibration, request, takes: [take] } }, options);
}

export async function captureTake(
  project: Project,
  calibration: CalibrationName,
  take: Take,
  options: StepOptions = {},
): Promise<Capture> {
  const request = await requestOf(project, calibration, options);
  return project.addCapture((path) =>
    runTask({ name: 'capture', input: { calibration, request, takes: [take], path } }, options),
  );
}

export const takeOfCapture = (project: Project, id: string): Take => ({
  source: { kind: 'recording', path: project.capturePath(id) },
});

/** The data as the robot's present description sees it, where the calibration can show that. */
export async function surveyTakes(
  project: Project,
  calibration: CalibrationName,
  takes: readonly Take[],
): Promise<Review | undefined> {
  return runTask(
    { name: 'survey', input: { calibration, request: await requestOf(project, calibration, {}), takes } },
    {},
  );
}

/** Stores the result, a failed one too, without accepting it. */
export async function solveCaptures(
  project: Project,
  calibration: CalibrationName,
  captureIds: readonly string[],
  options: StepOptions = {},
): Promise<StoredResult> {
  const captures = [...new Set(captureIds)].map((id) => project.capture(id));
  if (captures.length === 0) throw new InputError('There is no capture to solve from.');
  const request = await requestOf(project, calibration, options);
  const takes = captures.map(({ id }) => takeOfCapture(project, id));
  const { result, review } = await runTask(
    { name: 'solve', input: { calibration, request, takes, review: true } },
    options,
  );
  const basis = Object.entries(request.basis);
  const provenance = {
    appVersion: APP_VERSION,
    captures: captures.map(({ id, sha256 }) => ({ id, sha256 })),
    setup: request.setup as StoredResult['provenance']['setup'],
    settings: request.settings,
    urdfSha256: request.urdf && sha256(request.urdf.text),
    restsOn: Object.fromEntries(basis.map(([name, used]) => [name, used?.id ?? null])),
  };
  const simulated = result.simulated || basis.some(([, used]) => used?.simulated);
  return project.addResult({ ...result, simulated, provenance }, review);
}

/** The project's own description of its robot, if it has one. */
export async function descriptionOf(project: Project | undefined): Promise<Request['urdf']> {
  const text = await project?.readUrdf();
  if (!project || text === undefined) return undefined;
  return { text, fileName: LAYOUT.urdf, folder: join(project.folder, LAYOUT.robot) };
}

/** From now on this URDF or xacro is used in place of the sources' own. Its meshes are copied into the project. */
export async function importUrdf(project: Project, path: string, options?: DescriptionOptions): Promise<void> {
  const { text, meshes } = await runTask({ name: 'readUrdf', input: { path, options } }, {});
  await project.setUrdf(text, meshes);
}
