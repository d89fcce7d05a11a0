import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Option, type Command } from 'commander';
import { InputError } from '../../../shared/errors';
import { leftOutText, type BroadcastView } from '../../../shared/live';
import { verdictOf } from '../../../shared/result';
import { defineCommand, repeatable, type Output } from '../command';
import { openProject } from '../in-project';
import { durationOption, rosOptions, tell, untilInterrupted, usingLive, type RosFlags } from '../ros';
import { table } from '../text';

interface Flags extends RosFlags {
  topic?: string[];
  duration?: number;
  rviz?: string;
  allowSimulated?: boolean;
}

function topics(_: string[], flags: Flags): Promise<Output> {
  // An empty domain is an answer here, so only the topics that are named are waited for.
  return usingLive(flags, { sensors: flags.topic }, async ({ source, link }) => {
    const { explainSilence, SILENT_MS } = await import('../../sources/ros/live/silence');
    const { takeTopics } = await import('../../workflows/live/take');
    for (const name of flags.topic ?? takeTopics(source)) source.listen(name);
    if (link.graph.nodes.length > 0) await sleep(SILENT_MS + 200);
    const views = (await import('../../workflows/live/topic-views')).topicViews(source).map((topic) => ({
      ...topic,
      publishers: link.graph.topics.find(({ name }) => name === topic.name)?.publishers ?? [],
    }));
    const rows = views.map(({ name, type, rateHz, publishers, problem }) => {
      const qos = publishers.map(
        ({ reliable, latched }) => `${reliable ? 'reliable' : 'best effort'}${latched ? ', latched' : ''}`,
      );
      return [name, type, rateHz ? `${rateHz.toFixed(1)} Hz` : '', [...new Set(qos)].join('; '), problem ?? ''];
    });
    const findings = explainSilence(source);
    const verdict = verdictOf(findings);
    const lines = [...table(rows), ...findings.map(({ message, advice }) => `${message} ${advice}`)];
    return {
      json: { verdict, simulated: source.simulated, nodes: link.graph.nodes, topics: views, findings },
      lines,
      verdict,
    };
  });
}

async function record([file]: string[], flags: Flags): Promise<Output> {
  if (existsSync(file)) throw new InputError(`${file} already exists. Choose another name.`);
  return usingLive(flags, { sensors: flags.topic ?? [] }, async ({ source }, signal) => {
    const { recordLive } = await import('../../sources/ros/live/record');
    const { refuseSilence, takeTopics } = await import('../../workflows/live/take');
    const names = flags.topic ?? takeTopics(source);
    if (names.length === 0) refuseSilence(source);
    tell(`Recording ${names.join(', ')}`);
    const recorded = await recordLive(source, resolve(file), { topics: names, durationS: flags.duration, signal });
    const { topics, interruptions, dropped } = recorded;
    const verdict = interruptions.length > 0 || dropped > 0 ? 'weak' : 'good';
    const lines = [
      ...table(topics.map(({ name, count }) => [name, String(count)])),
      ...interruptions,
      ...(dropped ? [`${dropped} messages were lost.`] : []),
    ];
    return {
      json: { verdict, ...recorded },
      lines: [...lines, `Saved ${recorded.durationS.toFixed(1)} s in ${recorded.path}`],
      verdict,
    };
  });
}

function tellPlan({ transforms, leftOut, topics, simulated }: BroadcastView): void {
  const sent = transforms.map(({ parent, child }) => `${child} in ${parent}`).join(', ') || 'no transform';
  tell(
    [
      ...(simulated ? ['These results are simulated.'] : []),
      ...leftOut.map(leftOutText),
      `Broadcasting ${sent} on /tf_static, with ${topics.join(' and ')}.`,
    ].join('\n'),
  );
}

async function broadcast([folder]: string[], flags: Flags): Promise<Output> {
  const { Broadcast, requireTransforms, RVIZ_CONFIGURATION } = await import('../../workflows/live/broadcast');
  const { touching } = await import('../../project/files');
  const state = (await openProject(folder, { readOnly: true })).state();
  requireTransforms(state);
  const { rviz, allowSimulated } = flags;
  if (rviz) await touching('write', rviz, () => writeFile(rviz, RVIZ_CONFIGURATION));
  // A broadcast may start before the robot does, and gives way when that comes.
  return usingLive(flags, {}, async (live, signal) => {
    const running = await Broadcast.start(live, () => state, { allowSimulated, onChange: tellPlan });
    await untilInterrupted(signal, flags.duration);
    running.close();
    const verdict = running.view.transforms.length > 0 ? 'good' : 'failed';
    return { json: { verdict, ...running.view }, lines: ['The broadcast has ended.'], verdict };
  });
}

export function defineLive(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'topics',
    description:
      'List the topics on a ROS 2 domain with their QoS. It listens to the sensors for a few seconds, and explains any silence.',
    options: [...rosOptions(), repeatable('--topic <name>', 'listen to this topic instead; repeatable')],
    examples: ['topics --domain 42'],
    run: topics,
  });
  defineCommand<Flags>(program, {
    usage: 'record <file>',
    description: 'Record live topics to an MCAP file, which every other command reads.',
    options: [
      ...rosOptions(),
      repeatable('--topic <name>', 'repeatable (default: the sensors, TF, joint states and the description)'),
      durationOption('how long to record'),
    ],
    examples: ['record still.mcap --duration 3'],
    run: record,
  });
  defineCommand<Flags>(program, {
    usage: 'broadcast <project>',
    description:
      "Publish the accepted transforms on /tf_static, with the merged cloud and its floor. What would break the robot's TF tree is left out and named.",
    options: [
      ...rosOptions(),
      new Option('--rviz <file>', 'also write an RViz configuration that shows it'),
      new Option('--allow-simulated', 'send simulated results to a robot that is not simulated'),
      durationOption('how long to broadcast'),
    ],
    examples: ['broadcast robot.boresight --rviz boresight.rviz'],
    run: broadcast,
  });
}
