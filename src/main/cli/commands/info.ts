import type { Command } from 'commander';
import type { CloudDescription, Description, RecordingDescription } from '../../sources/describe';
import { defineCommand } from '../command';
import { descriptionOptions, descriptionOptionsOf, type DescriptionFlags } from '../description';
import { table } from '../text';

const cloudLine = ({ points, finitePoints, fields }: CloudDescription): string =>
  `${points} points, ${finitePoints} finite; fields ${fields.join(' ')}`;

function recordingLines({ simulated, durationS, topics, warnings }: RecordingDescription): string[] {
  const rows = topics.map(({ name, type, count, rateHz }) => [
    name,
    type,
    String(count),
    rateHz ? `${rateHz.toFixed(1)} Hz` : '',
  ]);
  const details = topics.flatMap(({ name, first, problem }) => {
    if (problem) return `${name} cannot be used: ${problem}.`;
    return first ? `${name}, first scan: frame ${first.frame}; ${cloudLine(first)}` : [];
  });
  const remarks = [...details, ...warnings.map((warning) => `Warning: ${warning}`)];
  return [
    `${simulated ? 'Simulated recording' : 'Recording'} of ${durationS.toFixed(1)} s`,
    ...table([['Topic', 'Type', 'Messages', 'Rate'], ...rows]),
    ...(remarks.length ? ['', ...remarks] : []),
  ];
}

function linesOf(description: Description): string[] {
  if (description.kind === 'recording') return recordingLines(description);
  if (description.kind === 'cloud') {
    const mean = description.mean?.map((value) => value.toFixed(4)).join(' ');
    return [`Cloud of ${cloudLine(description)}`, ...(mean ? [`Mean: ${mean} m`] : [])];
  }
  const { name, root, links, joints, warnings } = description;
  const rows = joints.map((joint) => [joint.name, joint.type, joint.parent, joint.child]);
  return [
    `Robot ${name}: ${links.length} links, from ${root}`,
    ...table([['Joint', 'Type', 'Parent', 'Child'], ...rows]),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

export function defineInfo(program: Command): void {
  defineCommand<DescriptionFlags>(program, {
    usage: 'info <file>',
    description: 'Say what a cloud, a recording, a URDF or a xacro holds.',
    options: descriptionOptions(),
    examples: ['info run.mcap', 'info robot.urdf.xacro --package my_description=src/my_description --arg tool=gripper'],
    run: async ([path], flags) => {
      const description = await (
        await import('../../sources/describe')
      ).describePath(path, descriptionOptionsOf(flags));
      return { json: description, lines: linesOf(description) };
    },
  });
}
