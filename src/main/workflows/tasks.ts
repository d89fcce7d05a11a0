import type { SweepPlan } from '../../shared/body-shape/sweep';
import type { CalibrationName } from '../../shared/calibrations';
import type { CheckReport, Result } from '../../shared/project';
import type { Verification } from '../../shared/export';
import type { Fleet } from '../../shared/fleet';
import { conclude } from '../../shared/result';
import type { Review } from '../../shared/review';
import type { RobotModel } from '../../shared/robot/posed';
import type { Take } from '../../shared/source';
import type { Description } from '../formats/description/read';
import type { Target } from '../../shared/target';
import type { Print } from '../formats/board-pdf';
import type { TaskContext } from '../jobs/job';
import type { NewCapture } from '../project/project';
import type { Assembled, AssembleInput } from './bundle/assemble';
import type { OpenedBundle } from './bundle/open';
import type { FleetInput } from './fleet/read';
import { readLaunch, readUrdf } from './imports';
import type { PlanInput } from './body-shape/plan';
import { loadWorkflow } from './registry';
import { repeatedData } from './repeated-data';
import type { FilterInput } from './self-filter/write';
import { withReadings } from './sources';
import type { Request, Reviewed } from './workflow';

export interface TaskInput {
  calibration: CalibrationName;
  request: Request;
  /** A check and a capture read one. */
  takes: readonly Take[];
}

async function check({ calibration, request, takes }: TaskInput, context: TaskContext): Promise<CheckReport> {
  const workflow = await loadWorkflow(calibration);
  return withReadings(takes, ([reading]) => workflow.check(reading, request, context));
}

async function capture(input: TaskInput & { path: string }, context: TaskContext): Promise<NewCapture> {
  const { recordCapture } = await import('./capture');
  const { calibration, request, takes, path } = input;
  return withReadings(takes, ([reading]) => recordCapture(calibration, reading, request, path, context));
}

async function survey({ calibration, request, takes }: TaskInput, context: TaskContext): Promise<Review | undefined> {
  const workflow = await loadWorkflow(calibration);
  return withReadings(takes, async (readings) => workflow.survey?.(readings, request, context));
}

async function solve(input: TaskInput & { review: boolean }, context: TaskContext): Promise<Reviewed> {
  const workflow = await loadWorkflow(input.calibration);
  const startMs = performance.now();
  context.progress(0, 'Reading');
  return withReadings(input.takes, async (readings) => {
    const openedMs = performance.now();
    const { outcome, sensors, review, readMs } = await workflow.solve(readings, input.request, context);
    const timing = {
      readMs: Math.round(openedMs - startMs + readMs),
      solveMs: Math.max(0, Math.round(performance.now() - openedMs - readMs)),
    };
    const simulated = readings.some(({ source }) => source.simulated);
    const { setup } = input.request;
    const repeats = await repeatedData(input.takes, 'validateLast' in setup && Boolean(setup.validateLast));
    const { verdict, findings } = repeats.length
      ? conclude({ ...outcome, findings: [...outcome.findings, ...repeats] })
      : outcome;
    const result = { ...outcome, verdict, findings, timing, sensors, simulated };
    return { result, review: input.review ? review?.() : undefined };
  });
}

const robotModel = async (description: Description): Promise<RobotModel> =>
  (await import('./robot-model')).loadRobotModel(description);

const assemble = async (input: AssembleInput): Promise<Assembled> =>
  (await import('./bundle/assemble')).assemble(input);

const openBundle = async (path: string): Promise<OpenedBundle> => (await import('./bundle/open')).openBundle(path);

const verifyBundle = async (path: string): Promise<Verification> => (await import('./bundle/open')).verifyBundle(path);

const print = async (target: Target): Promise<Print> => (await import('../formats/board-pdf')).printTarget(target);

const filter = async (input: FilterInput, context: TaskContext): Promise<Result> =>
  (await import('./self-filter/write')).writeFiltered(input, context);

const fleet = async (input: FleetInput): Promise<Fleet> => (await import('./fleet/read')).readFleet(input);

const planSweep = async (input: PlanInput, context: TaskContext): Promise<SweepPlan> =>
  (await import('./body-shape/plan')).plan(input, context);

const TASKS = {
  check,
  capture,
  survey,
  solve,
  robotModel,
  assemble,
  openBundle,
  verifyBundle,
  print,
  filter,
  fleet,
  readUrdf,
  readLaunch,
  planSweep,
};

export type TaskName = keyof typeof TASKS;
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** A piece of long work, as data that can be sent to a worker. */
export interface Task<Name extends TaskName = TaskName> {
  name: Name;
  input: Parameters<(typeof TASKS)[Name]>[0];
}

export function performTask<Name extends TaskName>(task: Task<Name>, context: TaskContext): Promise<OutputOf<Name>> {
  return TASKS[task.name](task.input as never, context) as Promise<OutputOf<Name>>;
}
