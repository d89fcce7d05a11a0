import { Option, type Command } from 'commander';
import { CALIBRATIONS, type CalibrationName } from '../../../shared/calibrations';
import { verdictOf } from '../../../shared/result';
import { defineCommand, numeric, type CommonFlags, type Output } from '../command';
import { usingProject } from '../in-project';
import { difference, resultLines } from '../text';

interface Flags extends CommonFlags {
  robot: string;
  seed?: number;
  duration?: number;
  scene?: string;
}

async function demo([folder]: string[], flags: Flags): Promise<Output> {
  const { calibrateDemo, createDemoProject, errorsAgainstTruth } = await import('../../workflows/demo');
  const { robot, seed, scene, duration: durationS, set = {} } = flags;
  const spec = { kind: 'demo', robot, seed, scene, durationS } as const;
  const settingsOf = (name: CalibrationName): Record<string, string> =>
    Object.fromEntries(Object.entries(set).filter(([key]) => key in CALIBRATIONS[name].settings));

  return usingProject(await createDemoProject(folder, spec), flags, async (project, options) => {
    const results = await calibrateDemo(project, spec, (name) => ({
      ...options,
      choices: { settings: settingsOf(name) },
    }));
    const errors = results.flatMap((result) => errorsAgainstTruth(spec, result));
    const verdict = verdictOf(results.flatMap(({ findings }) => findings));
    const recording = project.capturePath(project.state().captures[0].id);
    const lines = [
      ...results.flatMap((result) => [...resultLines(result), '']),
      "Error against the simulator's truth:",
      ...errors.map((error) => `  ${error.child} in ${error.parent}: ${difference(error)}`),
      '',
      `Project:   ${project.folder}`,
      `Recording: ${recording}`,
    ];
    return { json: { verdict, simulated: true, project: project.folder, recording, results, errors }, lines, verdict };
  });
}

export function defineDemo(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'demo <folder>',
    description:
      "Make a simulated robot's project, calibrate it, accept the results, and print their error against the truth. The project's capture is an MCAP recording that the other commands read.",
    options: [
      new Option('--robot <name>', 'the simulated robot').default('stretch4'),
      numeric('--seed <number>', 'picks the room, the true mounts and the noise', { integer: true }),
      numeric('--duration <seconds>', 'how long to record', { min: 0.1, max: 3600 }),
      new Option('--scene <name>', 'the kind of place that the robot stands in'),
    ],
    examples: ['demo demo.boresight'],
    run: demo,
  });
}
