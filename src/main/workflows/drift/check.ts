import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { CalibrationName } from '../../../shared/calibrations';
import type { DriftReport } from '../../../shared/drift';
import { InputError } from '../../../shared/errors';
import { fromRows } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';
import { groupOf } from '../../../shared/quantities';
import { verdictOf, type Finding } from '../../../shared/result';
import type { CheckSettings } from '../../../shared/settings/check';
import type { Take } from '../../../shared/source';
import { DEGREE } from '../../../shared/vector';
import type { JobOptions } from '../../jobs/job';
import type { Project } from '../../project/project';
import { acceptedResults, type Accepted } from '../exporters/exporter';
import { settingsOf } from '../repeat';
import { runTask } from '../run-task';
import { descriptionOf } from '../steps';
import type { Request, Reviewed } from '../workflow';
import { agreementOf, allowingFor, type Limits } from './agreement';
import { blame, type Measured } from './blame';
import {
  blindFinding,
  differenceFinding,
  FLOOR_ALONE,
  movementFinding,
  notCovered,
  SAME_DATA,
  unmeasured,
} from './findings';

/** Solves one calibration on the new data. */
export type SolveAnew = (calibration: 'align' | 'floor', request: Omit<Request, 'urdf'>) => Promise<Reviewed>;

type Part = Measured & { findings: Finding[]; fresh: Reviewed['result'] };

const topicsOf = ({ sensors }: StoredResult): string[] => sensors.map(({ topic }) => topic);

function compare(accepted: StoredResult, { result: fresh, review }: Reviewed, limits: Limits): Part {
  const { calibration } = accepted;
  const findings = fresh.findings.flatMap((finding) => {
    if (finding.severity === 'error') return unmeasured(calibration, finding);
    return finding.severity === 'warning' ? finding : [];
  });
  const agreements = accepted.transforms.flatMap((was) => {
    const now = fresh.transforms.find((each) => groupOf(each) === groupOf(was));
    if (now) return allowingFor(fresh.findings, agreementOf(calibration, was, now, limits));
    const advice = 'Use data of this robot, with the topics and frames that it was calibrated with.';
    if (fresh.verdict !== 'failed')
      findings.push(unmeasured(calibration, { message: `The data has no ${groupOf(was)}.`, advice }));
    return [];
  });
  return { accepted, fresh, review, agreements, findings };
}

function conclusion(
  lidars: Part | undefined,
  floor: Part | undefined,
  limits: Limits,
  remarks: Finding[],
): DriftReport {
  const parts = [lidars, floor].filter((part) => part !== undefined);
  const comparisons = parts.flatMap(({ agreements }) => agreements);
  const moved = blame(lidars, floor, limits);
  const findings = [
    ...moved.map((movement) => movementFinding(movement, Boolean(lidars?.agreements.length))),
    ...comparisons.filter(({ state }) => state === 'differs').map(differenceFinding),
    ...new Map(parts.flatMap((part) => part.findings).map((finding) => [finding.message, finding])).values(),
    ...comparisons.filter(({ state }) => state === 'unsure').map(blindFinding),
    ...remarks,
  ];
  const verdict = verdictOf(findings);
  const total = (key: 'readMs' | 'solveMs'): number => parts.reduce((sum, { fresh }) => sum + fresh.timing[key], 0);
  return {
    calibration: 'check',
    verdict,
    state: moved.length ? 'moved' : verdict === 'good' ? 'calibrated' : 'unsure',
    findings,
    moved,
    comparisons,
    simulated: parts.some(({ fresh }) => fresh.simulated),
    timing: { readMs: total('readMs'), solveMs: total('solveMs') },
  };
}

/** Calibrates lidars and floor afresh, starting from the accepted poses, and judges the differences. */
export async function measureDrift(
  accepted: Accepted,
  settings: CheckSettings,
  solve: SolveAnew,
): Promise<DriftReport> {
  const { align, floor, ...others } = accepted;
  const { maxScans, sigmas } = settings;
  const limits = { sigmas, distanceM: settings.lidarToleranceM, angleRad: settings.lidarToleranceDeg * DEGREE };
  const floorLimits = { sigmas, distanceM: settings.floorToleranceM, angleRad: settings.floorToleranceDeg * DEGREE };
  const remarks = [
    ...(align ? [] : [FLOOR_ALONE]),
    ...(Object.keys(others).length ? [notCovered(Object.keys(others))] : []),
  ];
  let [lidars, ground]: (Part | undefined)[] = [];
  if (align) {
    const poses = Object.fromEntries(align.transforms.map(({ child, matrix }) => [child, [...fromRows(matrix)]]));
    const own = settingsOf(align, { maxScans, plain: false, search: 'auto' });
    lidars = compare(
      align,
      await solve('align', { setup: { topics: topicsOf(align), poses }, settings: own, basis: {} }),
      limits,
    );
  }
  if (floor) {
    // By the new alignment, so that a lidar that has moved does not bend the floor.
    const basis = { align: lidars?.agreements.length ? lidars.fresh : align };
    const setup = { topics: topicsOf(floor), frame: floor.transforms[0].child };
    try {
      ground = compare(
        floor,
        await solve('floor', { setup, settings: settingsOf(floor, { maxScans }), basis }),
        floorLimits,
      );
    } catch (error) {
      // A recording without TF has still shown what it can of the lidars.
      if (!lidars || !(error instanceof InputError)) throw error;
      remarks.push({
        ...unmeasured('floor', { message: error.message, advice: 'Record /tf_static too.' }),
        severity: 'warning',
      });
    }
  }
  return conclusion(lidars, ground, limits, remarks);
}

/** The accepted results that a check compares. Refuses a project that has none. */
export function checkedResults(project: Project): StoredResult[] {
  const { align, floor } = acceptedResults(project.state());
  if (!align && !floor)
    throw new InputError(`${project.folder} has no accepted Lidars or Floor result to check against.`);
  return [align, floor].filter((result) => result !== undefined);
}

/** The project remembers no live source, so live data is never taken for old. */
function isCalibrationData(project: Project, { source }: Take): boolean {
  const { captures, source: last } = project.state();
  const ids = checkedResults(project).flatMap(({ provenance }) => provenance.captures.map(({ id }) => id));
  if (source.kind !== 'recording') return false;
  return captures.some(
    ({ id, sourceLabel }) =>
      ids.includes(id) &&
      (source.path === project.capturePath(id) ||
        (isDeepStrictEqual(source, last) && basename(source.path) === sourceLabel)),
  );
}

/** Stores nothing, so the project may be read-only. */
export async function checkDrift(
  project: Project,
  take: Take,
  settings: CheckSettings,
  options: JobOptions,
): Promise<DriftReport> {
  const order = checkedResults(project).map(({ calibration }) => calibration as CalibrationName);
  const urdf = await descriptionOf(project);
  const report = await measureDrift(acceptedResults(project.state()), settings, (calibration, request) => {
    const input = { calibration, request: { ...request, urdf }, takes: [take], review: calibration === 'floor' };
    const onProgress: JobOptions['onProgress'] = ({ fraction, stage }) =>
      options.onProgress?.({ fraction: (order.indexOf(calibration) + fraction) / order.length, stage });
    return runTask({ name: 'solve', input }, { ...options, onProgress });
  });
  return isCalibrationData(project, take) ? { ...report, findings: [...report.findings, SAME_DATA] } : report;
}
