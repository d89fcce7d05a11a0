// Python rather than XML or YAML: those two expand $(...) in a frame's name, which can run a command.
import { fromQuaternion, quaternionOf, translationOf, type Pose } from '../../shared/pose';

export interface StaticTransform {
  parent: string;
  child: string;
  pose: Pose;
}

const FLAGS = ['--x', '--y', '--z', '--qx', '--qy', '--qz', '--qw', '--frame-id', '--child-frame-id'];

/** A JSON string is a Python string too. */
function rowOf({ parent, child, pose, remark }: StaticTransform & { remark: string }): string {
  const numbers = [...translationOf(pose), ...quaternionOf(pose)].map((value) => Number(value.toFixed(12)).toFixed(12));
  const words = [...numbers, parent, child].map((word) => JSON.stringify(word));
  return `    # ${remark.replace(/[^ -~]/g, '?')}\n    [${words.join(', ')}],\n`;
}

/** A ROS 2 launch file with one static_transform_publisher for each transform. */
export function formatStaticLaunch(transforms: readonly (StaticTransform & { remark: string })[]): string {
  return `"""Publishes Boresight's results on /tf_static. Nothing else may publish a parent for these child frames."""

from launch import LaunchDescription
from launch_ros.actions import Node

FLAGS = [${FLAGS.map((flag) => `"${flag}"`).join(', ')}]
TRANSFORMS = [
${transforms.map(rowOf).join('')}]


def generate_launch_description():
    return LaunchDescription([
        Node(
            package="tf2_ros",
            executable="static_transform_publisher",
            name=f"boresight_transform_{index}",
            arguments=[word for pair in zip(FLAGS, values) for word in pair],
        )
        for index, values in enumerate(TRANSFORMS)
    ])
`;
}

/** Reads what `formatStaticLaunch` wrote, by the flags that the publisher will be given. */
export function readStaticLaunch(text: string): StaticTransform[] {
  const lines = text.split('\n');
  const listIn = (line = ''): string[] =>
    JSON.parse(line.slice(line.indexOf('['), line.lastIndexOf(']') + 1)) as string[];
  const flags = listIn(lines.find((line) => line.startsWith('FLAGS = ')));
  return lines
    .filter((line) => line.startsWith('    ["'))
    .map(listIn)
    .map((words) => {
      const word = (flag: string): string => words[flags.indexOf(`--${flag}`)];
      const [x, y, z, qx, qy, qz, qw] = ['x', 'y', 'z', 'qx', 'qy', 'qz', 'qw'].map(word).map(Number);
      return {
        parent: word('frame-id'),
        child: word('child-frame-id'),
        pose: fromQuaternion([x, y, z], [qx, qy, qz, qw]),
      };
    });
}
