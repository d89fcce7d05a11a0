import type { CalibrationName } from '../../shared/calibrations';
import { fromRows, poseError } from '../../shared/pose';
import type { Result, StoredResult } from '../../shared/project';
import type { SourceSpec } from '../../shared/source';
import { Project } from '../project/project';
import { checkDemo, createDemo, demoRobot, type DemoOptions } from '../sources/simulator/demo';
import { captureTake, solveCaptures, type StepOptions } from './steps';

type DemoSpec = Extract<SourceSpec, { kind: 'demo' }>;

export interface TruthError {
  calibration: string;
  parent: string;
  child: string;
  distanceM: number;
  angleRad: number;
}

/** A project whose source is a simulated robot. Nothing is solved yet. */
export async function createDemoProject(
  folder: string,
  { robot = 'stretch4', ...rest }: DemoOptions = {},
): Promise<Project> {
  const spec: DemoSpec = { kind: 'demo', robot, ...rest };
  // An unknown robot or scene is refused before the folder is made.
  checkDemo(spec);
  const project = await Project.create(folder, `${robot}-demo`);
  await project.setSource(spec);
  return project;
}

/** How far a result is from the mounts that the simulator really used. The solvers never see those. */
export function errorsAgainstTruth(spec: DemoSpec, result: Result): TruthError[] {
  const { calibration, transforms } = result;
  const { truth, judge } = createDemo(spec);
  const errors = transforms.flatMap(({ parent, child, matrix }) => {
    const real = truth.find((each) => each.parent === parent && each.child === child);
    return real ? [{ calibration, parent, child, ...poseError(real.pose, fromRows(matrix)) }] : [];
  });
  return [...errors, ...(judge?.(result) ?? []).map((error) => ({ calibration, ...error }))];
}

/** Captures once, then solves and accepts each calibration in turn, until one fails. */
export async function calibrateDemo(
  project: Project,
  spec: DemoSpec,
  optionsFor: (name: CalibrationName) => StepOptions,
): Promise<StoredResult[]> {
  const { calibrations } = demoRobot(spec.robot);
  const capture = await captureTake(project, calibrations[0], { source: spec }, optionsFor(calibrations[0]));
  const results: StoredResult[] = [];
  for (const name of calibrations) {
    const result = await solveCaptures(project, name, [capture.id], optionsFor(name));
    results.push(result);
    if (result.verdict === 'failed') break;
    await project.accept(result.id);
  }
  return results;
}
