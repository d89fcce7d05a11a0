import { Option } from 'commander';
import { CALIBRATIONS, type CalibrationName } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import type { CheckReport, Result } from '../../shared/project';
import { verdictOf } from '../../shared/result';
import type { Review } from '../../shared/review';
import { resolveSettings } from '../../shared/settings/declare';
import type { Take } from '../../shared/source';
import type { Project } from '../project/project';
import type { StepOptions } from '../workflows/steps';
import type { Request, Reviewed } from '../workflows/workflow';
import { numeric, repeatable, type CommonFlags, type Output } from './command';
import { descriptionOptions, descriptionOptionsOf, readUrdfFlag, type DescriptionFlags } from './description';
import { openProject, usingProject } from './in-project';
import { showProgress } from './terminal';
import { checkLines, resultLines } from './text';

export interface CalibrateFlags extends CommonFlags, DescriptionFlags {
  from?: number;
  to?: number;
  urdf?: string;
  preflight?: boolean;
  project?: string;
  capture?: string[];
  accept?: boolean;
}

/** What every calibration's command takes. */
export const calibrateOptions = (): Option[] => [
  numeric('--from <seconds>', 'start this long after the first message'),
  numeric('--to <seconds>', 'end this long after the first message'),
  new Option('--urdf <file>', "the robot's URDF or xacro, in place of the recorded one; a project keeps it"),
  ...descriptionOptions(),
  new Option('--preflight', 'only name what would spoil the run').conflicts(['accept', 'capture']),
  new Option('--project <folder>', 'keep the capture and the result in this project, and use its choices and results'),
  repeatable('--capture <id>', 'with --project: solve from this stored capture too; repeatable'),
  new Option('--accept', 'with --project: accept the result, unless it failed or --strict rejects it'),
];

export interface Run extends Pick<Request, 'setup'> {
  calibration: CalibrationName;
  sources: Take['source'][];
  /** Only for loose files: a project has its accepted results. */
  basis?: Request['basis'];
  /** Lines of its own for the terminal. */
  details?: (result: Result) => string[];
  /** Writes the files of a result that did not fail, and returns their paths. */
  write?: (review: Review, result: Result) => Promise<string[]>;
}

function checkOutput(calibration: string, reports: readonly CheckReport[]): Output {
  const findings = reports.flatMap((report) => report.findings);
  const verdict = verdictOf(findings);
  const json = {
    calibration,
    verdict,
    findings,
    sensors: reports[0].sensors,
    passed: reports.flatMap(({ passed }) => passed),
  };
  return {
    json,
    verdict,
    lines: [`Preflight: ${verdict}`, ...reports.flatMap((report) => ['', ...checkLines(report)])],
  };
}

async function resultOutput({ details, write }: Run, { result, review }: Reviewed): Promise<Output> {
  const written = write && review && result.verdict !== 'failed' ? await write(review, result) : undefined;
  return {
    json: { ...result, written },
    lines: [...resultLines(result, details?.(result)), ...(written ?? []).map((path) => `Wrote ${path}`)],
    verdict: result.verdict,
  };
}

async function onLooseFiles(run: Run, takes: Take[], flags: CalibrateFlags): Promise<Output> {
  const { calibration, setup, basis = {} } = run;
  const { runTask } = await import('../workflows/run-task');
  const urdf = await readUrdfFlag(flags);
  const request = { setup, settings: resolveSettings(CALIBRATIONS[calibration].settings, flags.set), urdf, basis };
  const options = { inline: true, threads: flags.threads, onProgress: showProgress };
  if (!flags.preflight) {
    const input = { calibration, request, takes, review: run.write !== undefined };
    return resultOutput(run, await runTask({ name: 'solve', input }, options));
  }
  const reports: CheckReport[] = [];
  for (const take of takes)
    reports.push(await runTask({ name: 'check', input: { calibration, request, takes: [take] } }, options));
  return checkOutput(calibration, reports);
}

async function inProject(
  project: Project,
  run: Run,
  takes: Take[],
  flags: CalibrateFlags,
  options: StepOptions,
): Promise<Output> {
  const { calibration } = run;
  const steps = await import('../workflows/steps');
  const captureIds = (flags.capture ?? []).map((id) => project.capture(id).id);
  if (flags.urdf !== undefined) await steps.importUrdf(project, flags.urdf, descriptionOptionsOf(flags));
  if (flags.preflight) {
    const reports: CheckReport[] = [];
    for (const take of takes) reports.push(await steps.checkTake(project, calibration, take, options));
    return checkOutput(calibration, reports);
  }
  for (const take of takes) {
    captureIds.push((await steps.captureTake(project, calibration, take, options)).id);
    await project.setSource(take.source);
  }
  const result = await steps.solveCaptures(project, calibration, captureIds, options);
  const accepted = Boolean(flags.accept) && (result.verdict === 'good' || (result.verdict === 'weak' && !flags.strict));
  if (accepted) await project.accept(result.id);
  const output = await resultOutput(run, { result, review: run.write && (await project.readReview(result.id)) });
  const lines = [...output.lines, `Stored as ${result.id}, ${accepted ? 'and' : 'not'} accepted.`];
  return { json: { ...output.json, accepted }, lines, verdict: result.verdict };
}

/** Runs a calibration on loose files, or through a project if one is named. Each source is one capture. */
export async function calibrate(run: Run, flags: CalibrateFlags): Promise<Output> {
  const { calibration, sources, setup } = run;
  const span = flags.from === undefined && flags.to === undefined ? undefined : { startS: flags.from, endS: flags.to };
  const takes = sources.map((source) => ({ source, span }));
  if (flags.project === undefined && (flags.accept || flags.capture)) {
    throw new InputError(`${flags.accept ? '--accept' : '--capture'} needs --project.`);
  }
  if (takes.length === 0 && !flags.capture) throw new InputError(`${calibration} needs a recording or cloud files.`);
  if (flags.project === undefined) return onLooseFiles(run, takes, flags);
  const given = Object.fromEntries(Object.entries(setup).filter(([, value]) => value !== undefined));
  return usingProject(await openProject(flags.project), flags, (project, options) =>
    inProject(project, run, takes, flags, { ...options, choices: { setup: given, settings: flags.set } }),
  );
}

/** Clouds together are one source, and each recording is one. */
export async function sourcesOf(paths: readonly string[]): Promise<Take['source'][]> {
  const { isCloudFile } = await import('../workflows/sources');
  const recordings = paths.filter((path) => !isCloudFile(path));
  if (recordings.length === paths.length) return paths.map((path) => ({ kind: 'recording', path }));
  if (recordings.length === 0) return [{ kind: 'clouds', paths: [...paths] }];
  throw new InputError(`${recordings[0]} is not a PCD, PLY or KITTI file, and clouds cannot be mixed with recordings.`);
}

/** The topics under which cloud files appear, in their order. */
export async function cloudTopics(paths: readonly string[]): Promise<string[]> {
  return (await import('../sources/cloud-files')).cloudFrames(paths).map((frame) => `/${frame}`);
}
