import type { z } from 'zod';
import { CALIBRATIONS, type CalibrationName } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import type { Result, StoredResult } from '../../shared/project';
import { changesBetween, isDefined, keyOf, quantitiesOf, sigmasOf, signed, type Change } from '../../shared/quantities';
import type { Repetition } from '../../shared/repeat';
import { resolveSettings, type Declarations } from '../../shared/settings/declare';
import type { JobOptions } from '../jobs/job';
import { bestBy } from '../numerics/statistics';
import { sha256, sha256OfFile, touching, validate } from '../project/files';
import type { Project } from '../project/project';
import { APP_VERSION } from '../project/version';
import { runTask } from './run-task';
import { requestOf, takeOfCapture } from './steps';
import type { Request } from './workflow';

export interface RepeatOptions extends JobOptions {
  /** In place of the stored ones. A calibration takes those that it has. */
  settings?: Record<string, unknown>;
  /** Store the new result, unless it is the same. It is not accepted. */
  keep?: boolean;
}

const ROUNDING = 1e-9;
const CLOSE_SIGMAS = 3;

/** A result's settings, as far as this version still has them. */
export function settingsOf({ calibration, provenance }: StoredResult, overrides: object = {}): Request['settings'] {
  const declared: Declarations = CALIBRATIONS[calibration as CalibrationName].settings;
  const given = Object.entries({ ...provenance.settings, ...overrides }).filter(([name]) =>
    Object.hasOwn(declared, name),
  );
  return resolveSettings(declared, Object.fromEntries(given)) as Request['settings'];
}

async function checkCaptures(project: Project, { provenance }: StoredResult, signal?: AbortSignal): Promise<void> {
  for (const { id, sha256: hash } of provenance.captures) {
    const path = project.capturePath(id);
    if ((await touching('read', path, () => sha256OfFile(path, signal))) !== hash)
      throw new InputError(`${path} has changed since it was captured.`);
  }
}

async function originalRequest(project: Project, stored: StoredResult, overrides?: object): Promise<Request> {
  const { setup, restsOn, urdfSha256 } = stored.provenance;
  const calibration = stored.calibration as CalibrationName;
  const present = await requestOf(project, calibration, {});
  return {
    ...present,
    setup: validate(
      CALIBRATIONS[calibration].setup as z.ZodType<Request['setup']>,
      setup,
      `The set-up of ${stored.id}`,
    ),
    settings: settingsOf(stored, overrides),
    urdf: urdfSha256 === undefined ? undefined : present.urdf,
    basis: Object.fromEntries(Object.entries(restsOn).map(([name, id]) => [name, id ? project.result(id) : undefined])),
  };
}

function circumstances({ provenance }: StoredResult, { settings, urdf }: Request): string[] {
  const changed = Object.entries(settings).filter(([name, value]) => (provenance.settings[name] ?? value) !== value);
  return [
    ...(provenance.appVersion === APP_VERSION ? [] : [`It was solved by Boresight ${provenance.appVersion}.`]),
    ...((urdf && sha256(urdf.text)) === provenance.urdfSha256 ? [] : ["The project's description has changed since."]),
    ...changed.map(([name, value]) => `${name} is now ${value}, and was ${provenance.settings[name]}.`),
  ];
}

function judge(stored: StoredResult, result: Result): Pick<Repetition, 'status' | 'verdict' | 'message' | 'changes'> {
  const all = changesBetween(stored, result);
  const changes = all.filter(({ change, from }) => Math.abs(change) > ROUNDING * Math.max(1, Math.abs(from)));
  const different = { status: 'different', verdict: 'failed', changes } as const;
  if (result.verdict !== stored.verdict)
    return { ...different, message: `It is now ${result.verdict}, and was ${stored.verdict}.` };
  if ([stored, result].some((each) => quantitiesOf(each).length !== all.length))
    return { ...different, message: 'It no longer gives the same frames and parameters.' };
  // An axis that is defined and not measured only follows the others.
  const weight = (change: Change): number => sigmasOf(change) ?? (isDefined(change) ? 0 : Infinity);
  const largest = bestBy(changes, weight);
  if (!largest) return { status: 'same', verdict: stored.verdict, message: 'The same numbers again.', changes };
  const sigmas = sigmasOf(largest);
  const message = `The largest change is ${signed(largest.change, largest.unit)} of ${keyOf(largest)}${sigmas === undefined ? '' : `, ${sigmas.toFixed(1)} sigma`}.`;
  return weight(largest) <= CLOSE_SIGMAS
    ? { status: 'close', verdict: 'weak', message, changes }
    : { ...different, message };
}

async function repeat(
  project: Project,
  stored: StoredResult,
  options: RepeatOptions,
): Promise<Omit<Repetition, 'id' | 'calibration'>> {
  const { provenance } = stored;
  await checkCaptures(project, stored, options.signal);
  const request = await originalRequest(project, stored, options.settings);
  const takes = provenance.captures.map(({ id }) => takeOfCapture(project, id));
  const input = { calibration: stored.calibration as CalibrationName, request, takes, review: Boolean(options.keep) };
  const solved = await runTask({ name: 'solve', input }, options);
  const result = { ...solved.result, simulated: stored.simulated };
  const repetition = { ...judge(stored, result), notes: circumstances(stored, request), result };
  if (!options.keep || repetition.status === 'same') return repetition;
  const now = {
    appVersion: APP_VERSION,
    settings: request.settings,
    urdfSha256: request.urdf && sha256(request.urdf.text),
  };
  const kept = await project.addResult(
    { ...result, provenance: { ...provenance, ...now, importedFrom: undefined } },
    solved.review,
  );
  return { ...repetition, keptAs: kept.id };
}

/** Solves a stored result again from its captures, with its own set-up and settings and the results that it rested on. */
export async function repeatResult(project: Project, id: string, options: RepeatOptions = {}): Promise<Repetition> {
  const stored = project.result(id);
  const named = { id, calibration: stored.calibration };
  const unsolved = { ...named, notes: [], changes: [] };
  if (stored.provenance.captures.length === 0)
    return {
      ...unsolved,
      status: 'skipped',
      verdict: 'weak',
      message: 'It came without its captures, so it cannot be solved here.',
    };
  try {
    return { ...named, ...(await repeat(project, stored, options)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...unsolved, status: 'unreadable', verdict: 'failed', message: error.message };
  }
}
