import { Option, type Command } from 'commander';
import { zoneModelOf } from '../../../shared/body-shape/model';
import type { SweepPlan } from '../../../shared/body-shape/sweep';
import { InputError } from '../../../shared/errors';
import { bodyShapeSettings } from '../../../shared/settings/body-shape';
import { resolveSettings } from '../../../shared/settings/declare';
import type { Live } from '../../workflows/live/live';
import type { Follower } from '../../workflows/self-filter/follow';
import type { Request } from '../../workflows/workflow';
import { defineCommand, repeatable, type Output } from '../command';
import { descriptionOptions, descriptionOptionsOf, readUrdfFlag, type DescriptionFlags } from '../description';
import { openProject, usingProject } from '../in-project';
import {
  durationOption,
  rosOptions,
  tell,
  terminalConfirm,
  untilInterrupted,
  usingLive,
  yesOption,
  type RosFlags,
} from '../ros';

export interface FollowFlags extends RosFlags {
  duration?: number;
  topic?: string[];
}

/** Runs until Ctrl-C or the end of `--duration`, and tells each new problem once. */
export function follow(flags: FollowFlags, start: (live: Live) => Promise<Follower>): Promise<Output> {
  return usingLive(flags, { sensors: flags.topic ?? [] }, async (live, signal) => {
    const { view } = await start(live);
    tell(`Publishing ${view.topics.join(', ')}.`);
    const told = new Set<string>();
    const timer = setInterval(
      () => view.problem && !told.has(view.problem) && told.add(view.problem) && tell(view.problem),
      2000,
    );
    await untilInterrupted(signal, flags.duration);
    clearInterval(timer);
    const verdict = view.scans === 0 ? 'failed' : view.problem ? 'weak' : 'good';
    return {
      json: { verdict, ...view },
      verdict,
      lines: [`Answered ${view.scans} scans.`, ...(view.problem ? [view.problem] : [])],
    };
  });
}

interface ZoneFlags extends FollowFlags, DescriptionFlags {
  model?: string;
  project?: string;
  urdf?: string;
}

async function stopZones(_: string[], flags: ZoneFlags): Promise<Output> {
  const choices = { setup: flags.topic ? { topics: flags.topic } : {}, settings: flags.set };
  let request: Request<'body-shape'> = {
    setup: choices.setup,
    settings: resolveSettings(bodyShapeSettings, flags.set),
    basis: {},
  };
  let model =
    flags.model === undefined
      ? undefined
      : await (await import('../../workflows/body-shape/files')).readModelFile(flags.model);
  if (flags.project !== undefined) {
    const project = await openProject(flags.project, { readOnly: true });
    model ??= zoneModelOf(project.state().calibrations['body-shape']);
    request = (await (
      await import('../../workflows/steps')
    )
      .requestOf(project, 'body-shape', { choices })
      .finally(() => project.close())) as typeof request;
  }
  const [chosen, urdf] = [model, (await readUrdfFlag(flags)) ?? request.urdf];
  if (!chosen)
    throw new InputError('stop-zones needs --model with a model file, or --project with an accepted body shape.');
  tell('This shows the zones. It stops no robot.');
  return follow(flags, async (live) =>
    (await import('../../workflows/body-shape/zones')).publishZones(live, chosen, { ...request, urdf }),
  );
}

interface SweepFlags extends RosFlags, DescriptionFlags {
  plan?: boolean;
  restart?: boolean;
  urdf?: string;
  yes?: boolean;
}

function planLines({ poses, refused, durationS, done }: SweepPlan & { done: number }): string[] {
  const reasons = [...new Set(refused.map(({ reason }) => reason))].map(
    (reason) => `Left out: ${refused.filter((each) => each.reason === reason).length}, because ${reason}.`,
  );
  return [`${poses.length} poses in about ${Math.ceil(durationS / 60)} min; ${done} are saved.`, ...reasons];
}

async function sweep([folder]: string[], flags: SweepFlags): Promise<Output> {
  const { discardSweep, planProjectSweep, runSweep } = await import('../../workflows/body-shape/sweep');
  return usingProject(await openProject(folder), flags, async (project, jobOptions) => {
    const options = { ...jobOptions, choices: { settings: flags.set } };
    if (flags.urdf !== undefined)
      await (await import('../../workflows/steps')).importUrdf(project, flags.urdf, descriptionOptionsOf(flags));
    if (flags.plan) {
      const plan = await planProjectSweep(project, options);
      return { json: plan, lines: planLines(plan) };
    }
    if (flags.restart) await discardSweep(project);
    const capture = await usingLive(flags, { robot: true, sensors: [] }, (live, signal) =>
      runSweep(project, live, terminalConfirm(flags), { ...options, signal }),
    );
    return {
      json: capture,
      lines: [
        `Captured ${capture.id}. To fit it: boresight body-shape --project ${folder} --capture ${capture.id} --accept`,
      ],
    };
  });
}

export function defineBodyLive(program: Command): void {
  const urdfOption = (): Option =>
    new Option('--urdf <file>', "the robot's URDF or xacro, in place of the published one");
  defineCommand<SweepFlags>(program, {
    usage: 'sweep <project>',
    description:
      'Move a live Stretch through the poses for its body shape, and capture a scan at each. Poses are checked against the limits, the floor and the robot itself. Each is saved at once, so running it again resumes.',
    options: [
      new Option('--plan', 'only print the plan, with no robot').conflicts('restart'),
      new Option('--restart', 'discard the poses of an unfinished sweep'),
      urdfOption(),
      ...descriptionOptions(),
      yesOption(),
      ...rosOptions(),
    ],
    settings: bodyShapeSettings,
    examples: ['sweep robot.boresight --plan --urdf stretch.urdf', 'sweep robot.boresight --set liftSteps=2'],
    run: sweep,
  });
  defineCommand<ZoneFlags>(program, {
    usage: 'stop-zones',
    description:
      'Publish the stop zones of a live robot, and the points in them. The topics are /obstacle_markers, /obstacles_positive, /obstacles_negative and /body_points. This stops no robot.',
    options: [
      new Option('--model <file>', 'a body-shape model file'),
      new Option('--project <folder>', "use this project's body shape, margins, alignment and floor"),
      repeatable('--topic <topic>', 'a lidar to use; repeatable (default: all raw lidar topics)'),
      urdfOption(),
      ...descriptionOptions(),
      durationOption('how long to publish'),
      ...rosOptions(),
    ],
    settings: bodyShapeSettings,
    examples: ['stop-zones --model model.yaml --set stopZoneM=0.2'],
    run: stopZones,
  });
}
