import type { MessageDefinition } from '@foxglove/message-definition';
import type * as Idl from '@foxglove/ros2idl-parser';
import type * as Rosmsg from '@foxglove/rosmsg';
import type * as Common from '@foxglove/rosmsg-msgs-common';
import { loadPackage } from '../load-package';
import type { Topic } from '../recording';
import { RADAR_DEFINITIONS } from './radar-definitions';

const rosmsg = (): typeof Rosmsg => loadPackage('@foxglove/rosmsg');

/** `sensor_msgs/PointCloud2`, however the file spells it. */
export const shortType = (type: string): string => type.replaceAll('::', '/').replace('/msg/', '/');

let ros2Types: Record<string, MessageDefinition> | undefined;

function withRadarTypes(common: Record<string, MessageDefinition>): Record<string, MessageDefinition> {
  const radar = Object.entries(RADAR_DEFINITIONS).map(([name, text]) => {
    const [{ definitions }] = rosmsg().parse(text, { ros2: true, skipTypeFixup: true });
    return [name, { name, definitions }];
  });
  return { ...common, ...Object.fromEntries(radar) };
}

/** A standard ROS type followed by all that it uses. */
export function standardDefinitions(type: string, encoding = 'cdr'): MessageDefinition[] | undefined {
  const common = loadPackage('@foxglove/rosmsg-msgs-common') as typeof Common;
  const known: Record<string, MessageDefinition> =
    encoding === 'ros1' ? common.ros1 : (ros2Types ??= withRadarTypes(common.ros2jazzy));
  if (!Object.hasOwn(known, shortType(type))) return undefined;
  const used = new Set([known[shortType(type)]]);
  for (const { definitions } of used) {
    for (const field of definitions) if (field.isComplex) used.add(known[field.type]);
  }
  return [...used];
}

/** The embedded definition if there is one, and else the standard one. */
export function definitionsOf({ type, encoding, definition }: Topic): MessageDefinition[] | undefined {
  if (definition?.encoding === 'ros2idl') {
    const parsed = (loadPackage('@foxglove/ros2idl-parser') as typeof Idl).parseRos2idl(definition.text);
    const isRoot = ({ name = '' }: MessageDefinition): boolean => shortType(name) === shortType(type);
    return [...parsed.filter(isRoot), ...parsed.filter((other) => !isRoot(other))];
  }
  return definition
    ? rosmsg().parse(definition.text, { ros2: encoding === 'cdr' })
    : standardDefinitions(type, encoding);
}

/** As `ros2msg` text. The library folds Time and Duration into primitives, which ROS 2 tools do not know. */
export function ros2DefinitionText(definitions: MessageDefinition[]): string {
  const builtins = new Set<string>();
  const spelled = definitions.map(({ name, definitions: fields }) => ({
    name,
    definitions: fields.map((field) => {
      if (field.type !== 'time' && field.type !== 'duration') return field;
      const type = `builtin_interfaces/${field.type === 'time' ? 'Time' : 'Duration'}`;
      builtins.add(type);
      return { ...field, type, isComplex: true };
    }),
  }));
  const timeFields = [
    { type: 'int32', name: 'sec' },
    { type: 'uint32', name: 'nanosec' },
  ];
  return rosmsg().stringify([...spelled, ...[...builtins].map((name) => ({ name, definitions: timeFields }))]);
}

/** A definition to store with a topic, so that other tools can read messages taken from a db3 that had none. */
export function portableDefinition(topic: Topic): Topic['definition'] {
  if (topic.definition || topic.encoding !== 'cdr') return topic.definition;
  const definitions = standardDefinitions(topic.type);
  return definitions && { encoding: 'ros2msg', text: ros2DefinitionText(definitions) };
}
