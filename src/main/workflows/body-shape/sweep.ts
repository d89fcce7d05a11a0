import { mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { SweepPlan } from '../../../shared/body-shape/sweep';
import { InputError } from '../../../shared/errors';
import type { Capture } from '../../../shared/project';
import { gridPoses } from '../../calibrations/body-shape/plan';
import { writeMcap } from '../../formats/mcap/writer';
import { SIMULATED_KEY, type RawMessage, type Topic } from '../../formats/recording';
import { sha256OfFile, touching } from '../../project/files';
import type { Project } from '../../project/project';
import { openRecording } from '../../sources/recording/open';
import { jointsAt, readRobotState } from '../../sources/robot-state';
import { momentSource } from '../../sources/ros/live/moment';
import type { Confirm } from '../../sources/ros/robot/driver';
import { moveThrough, type Arrival } from '../../sources/ros/robot/motion';
import { markMessage, markTopic } from '../../sources/sweep-marks';
import type { Live } from '../live/live';
import { readRobot, recordedDescription, robotTopics } from '../robot';
import { runTask } from '../run-task';
import { filterTopics } from '../self-filter/body';
import { robotHeard } from '../self-filter/follow';
import { scanOf } from '../self-filter/scans';
import { secondsOf } from '../span';
import { requestOf, type StepOptions } from '../steps';
import type { Request } from '../workflow';
import { footprintPose } from './footprint';
import { poseName } from './plan';
import { nearCrop } from './scans';
import { standOf } from './stops';

/** Holds one MCAP file for each pose of an unfinished sweep. */
const folderOf = (project: Project): string => join(project.folder, 'sweep');

export const discardSweep = (project: Project): Promise<void> =>
  touching('write', folderOf(project), () => rm(folderOf(project), { recursive: true, force: true }));

/** Those of the present grid only. */
async function savedPoses(project: Project, { settings }: Request<'body-shape'>): Promise<string[]> {
  const files = await readdir(folderOf(project)).catch((): string[] => []);
  return [...new Set(gridPoses(settings).map(poseName))].filter((name) => files.includes(`${name}.mcap`));
}

async function sweepRequest(
  project: Project,
  options: StepOptions,
  recordedUrdf?: string,
): Promise<Request<'body-shape'>> {
  const request = (await requestOf(project, 'body-shape', options)) as Request<'body-shape'>;
  return { ...request, urdf: request.urdf ?? recordedDescription(recordedUrdf) };
}

/** The whole sweep, and how many of its poses are saved. `recordedUrdf` serves a project that has no description. */
export async function planProjectSweep(
  project: Project,
  options: StepOptions,
  recordedUrdf?: string,
): Promise<SweepPlan & { done: number }> {
  const request = await sweepRequest(project, options, recordedUrdf);
  return {
    ...(await runTask({ name: 'planSweep', input: { request } }, options)),
    done: (await savedPoses(project, request)).length,
  };
}

/** The pose, the robot's state and the cropped scans. The file appears only once it is whole. */
async function savePose(
  path: string,
  live: Live,
  request: Request<'body-shape'>,
  mark: RawMessage,
  scans: RawMessage[],
): Promise<void> {
  const moment = live.source.moment({ clouds: false });
  const robot = await readRobot(momentSource(moment), { logTimeNs: 0n }, request.urdf);
  const sensors = moment.topics.filter(({ name }) => scans.some(({ topic }) => topic === name));
  const kept = scans.map((message) => {
    const scan = scanOf(sensors, message);
    const { leftOut } = nearCrop(scan, footprintPose(robot, request.basis, scan.frame), request.settings);
    return { ...message, data: scan.without(leftOut, false) };
  });
  const own = Object.values(robotTopics(moment.topics)).flat();
  const state = moment.messages.filter(({ topic }) => own.some(({ name }) => name === topic));
  const messages = [mark, ...[...state, ...kept].map((message) => ({ ...message, logTimeNs: mark.logTimeNs + 1n }))];
  await touching('write', path, async () => {
    await writeMcap(
      `${path}.partial`,
      [...sensors, markTopic(1), ...own],
      messages,
      moment.simulated ? { [SIMULATED_KEY]: 'true' } : {},
    );
    await rename(`${path}.partial`, path);
  });
}

/** Joins the poses' files into one capture. */
async function seal(project: Project, names: readonly string[], sourceLabel: string): Promise<Capture> {
  const paths = names.map((name) => join(folderOf(project), `${name}.mcap`));
  const [topics, times] = [new Map<string, Topic>(), [] as bigint[]];
  let simulated = false;
  for (const path of paths) {
    const source = await openRecording(path);
    for (const topic of source.topics)
      topics.set(topic.name, { ...topic, count: topic.count + (topics.get(topic.name)?.count ?? 0) });
    simulated ||= source.simulated;
    times.push(source.startNs);
    await source.close();
  }
  async function* messages(): AsyncGenerator<RawMessage> {
    for (const path of paths) {
      const source = await openRecording(path);
      try {
        yield* source.messages({ topics: [...topics.keys()] });
      } finally {
        await source.close();
      }
    }
  }
  return project.addCapture(async (path) => {
    await touching('write', path, () =>
      writeMcap(path, [...topics.values()], messages(), simulated ? { [SIMULATED_KEY]: 'true' } : {}),
    );
    const seconds = times.map((timeNs) => secondsOf(timeNs - times[0]));
    return {
      calibration: 'body-shape',
      sourceLabel,
      simulated,
      topics: [...topics.values()].map(({ name, type, count }) => ({ name, type, count })),
      durationS: Math.max(...seconds) - Math.min(...seconds),
      sizeBytes: (await stat(path)).size,
      sha256: await sha256OfFile(path),
    };
  });
}

/** Visits the poses that are not saved yet, on a route checked from where the robot stands, and makes the capture. */
export async function runSweep(project: Project, live: Live, confirm: Confirm, options: StepOptions): Promise<Capture> {
  await robotHeard(live);
  const hindrance = live.driver.hindrance();
  if (hindrance) throw new InputError(hindrance);
  const now = momentSource(live.source.moment({ clouds: false }));
  const state = await readRobotState(now);
  const request = await sweepRequest(project, options, state.urdf);
  const topics = filterTopics(now, request.setup.topics).map(({ name }) => name);
  const resume = { from: standOf(jointsAt(state.jointStates)), done: await savedPoses(project, request) };
  const { poses, refused } = await runTask({ name: 'planSweep', input: { request, resume } }, options);
  if (poses.length + resume.done.length === 0)
    throw new InputError(`No pose of the sweep is safe: ${refused[0].reason}.`);
  await touching('write', folderOf(project), () => mkdir(folderOf(project), { recursive: true }));
  const axes = live.driver.require().joints.map(({ name }) => name);
  const ends = topics.map((name) => live.source.listen(name));
  const leftOut = refused.length
    ? ` ${refused.length} of the grid are left out as unsafe, the first because ${refused[0].reason}.`
    : '';
  const motion = {
    title: 'The body-shape sweep',
    confirm: (question: Parameters<Confirm>[0]) => confirm({ ...question, detail: question.detail + leftOut }),
    signal: options.signal,
    poses: poses.map((pose) =>
      Object.fromEntries(Object.entries(pose).filter(([axis, value]) => axes.includes(axis) || value !== 0)),
    ),
    sample: ({ settledNs }: Arrival, signal: AbortSignal) => live.source.next(topics, settledNs, signal),
    async keep(arrival: Arrival, scans: RawMessage[]): Promise<void> {
      const commanded = poses[arrival.index];
      const mark = markMessage({ commanded, actual: standOf(arrival.jointStates) }, scans[0].logTimeNs);
      await savePose(join(folderOf(project), `${poseName(commanded)}.mcap`), live, request, mark, scans);
      const done = resume.done.length + arrival.index + 1;
      options.onProgress?.({
        fraction: done / (resume.done.length + poses.length),
        stage: `Pose ${done} of ${resume.done.length + poses.length} is saved`,
      });
    },
  };
  try {
    if (poses.length > 0) await moveThrough(live.driver, motion);
  } finally {
    for (const end of ends) end();
  }
  const capture = await seal(project, await savedPoses(project, request), now.label);
  await discardSweep(project);
  return capture;
}
