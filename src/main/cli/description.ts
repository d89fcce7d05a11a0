import { InvalidArgumentError, Option } from 'commander';
import { parseXacroArgument } from '../../shared/robot/xacro-argument';
import type { Description, DescriptionOptions } from '../formats/description/read';

export interface DescriptionFlags {
  package?: Record<string, string>;
  arg?: Record<string, string>;
}

function addPair(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const pair = parseXacroArgument(text);
  if (!pair) throw new InvalidArgumentError('Write it as name=value.');
  return { ...earlier, [pair[0]]: pair[1] };
}

/** What every command that reads a URDF or a xacro takes. */
export const descriptionOptions = (): Option[] => [
  new Option('--package <name=folder>', 'where a ROS package is, if not near the description; repeatable').argParser(
    addPair,
  ),
  new Option('--arg <name=value>', "a xacro's argument; repeatable").argParser(addPair),
];

export const descriptionOptionsOf = (flags: DescriptionFlags): DescriptionOptions => ({
  packages: flags.package,
  args: flags.arg,
});

/** The description that `--urdf` names, if it does. */
export async function readUrdfFlag(flags: DescriptionFlags & { urdf?: string }): Promise<Description | undefined> {
  if (flags.urdf === undefined) return undefined;
  return (await import('../formats/description/read')).readDescription(flags.urdf, descriptionOptionsOf(flags));
}
