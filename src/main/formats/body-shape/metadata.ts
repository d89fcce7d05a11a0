import { axesFromJoints, sweepPose, type SweepMark, type SweepPose } from '../../../shared/body-shape/sweep';
import { RobotYaml } from '../stretch/robot-yaml';
import { itemsOf, keysIn, numberOf, textOf, valueOf } from './entries';

export interface FolderSample extends SweepMark {
  file: string;
}

function axesOf(yaml: RobotYaml, sample: unknown, key: string, where: string): Partial<SweepPose> {
  const map = valueOf(yaml, sample, key);
  const names = keysIn(yaml, map)
    .map((name) => name.toLowerCase())
    .filter((name) => /lift|arm|wrist/.test(name));
  const values = names.map((name) => [name, numberOf(yaml, map, name, `${key} in ${where}`)] as const);
  return axesFromJoints(
    Object.fromEntries(values.filter((entry): entry is [string, number] => entry[1] !== undefined)),
  );
}

/** The metadata.yaml of Hello Robot's collector. A joint that it does not report is taken to be where it was sent. */
export function parseSweepMetadata(text: string, fileName: string): FolderSample[] {
  const yaml = new RobotYaml(text, fileName);
  const { root } = yaml;
  const dataset = {
    robotId: textOf(yaml, root, 'robot_id'),
    toolId: textOf(yaml, root, 'tool_id'),
    timestampS: Number(textOf(yaml, root, 'collection_timestamp')) || undefined,
  };
  const samples = itemsOf(yaml, root, 'samples').map((sample, index): FolderSample => {
    const where = `sample ${index}`;
    const [sent, stood] = ['commanded', 'actual'].map((key) => axesOf(yaml, sample, key, where));
    if (Object.keys({ ...sent, ...stood }).length === 0)
      throw yaml.refuse(`${where} has neither commanded nor actual joint values`);
    const file =
      textOf(yaml, sample, 'file') ?? `sample_${(textOf(yaml, sample, 'id') ?? String(index)).padStart(4, '0')}.npz`;
    const commanded = Object.keys(sent).length ? sweepPose((axis) => sent[axis] ?? stood[axis] ?? 0) : undefined;
    // Only the name counts, so a folder that was moved still reads, and nothing outside it does.
    return {
      file: file.replace(/^.*[/\\]/, ''),
      commanded,
      actual: sweepPose((axis) => stood[axis] ?? sent[axis] ?? 0),
      dataset,
    };
  });
  if (samples.length === 0) throw yaml.refuse('it lists no samples');
  return samples;
}
