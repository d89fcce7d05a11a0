// Reads a bundle's launch file and URDF with Python, as ROS does, and with none of the product's code.
import { execFileSync } from 'node:child_process';
import { fromQuaternion, fromXyzRpy } from '../../src/shared/pose';

const python = (program: string, input: string) =>
  JSON.parse(
    execFileSync(process.env.BORESIGHT_PYTHON ?? 'python3', ['-X', 'utf8', '-c', program], { input, encoding: 'utf8' }),
  );

const RUN_LAUNCH = `
import json, sys, types
for name, members in {'launch': {'LaunchDescription': list}, 'launch_ros': {}, 'launch_ros.actions': {'Node': dict}}.items():
    sys.modules[name] = types.SimpleNamespace(**members)
scope = {}
exec(sys.stdin.read(), scope)
nodes = scope['generate_launch_description']()
print(json.dumps([dict(zip(node['arguments'][::2], node['arguments'][1::2])) for node in nodes]))
`;

const READ_URDF = `
import json, sys, xml.etree.ElementTree as tree
def joint(element):
    origin = element.find('origin')
    numbers = lambda name: [float(word) for word in (origin.get(name, '0 0 0') if origin is not None else '0 0 0').split()]
    return [element.find('parent').get('link'), element.find('child').get('link'), numbers('xyz'), numbers('rpy')]
print(json.dumps([joint(element) for element in tree.fromstring(sys.stdin.buffer.read()).findall('joint')]))
`;

export function launchedTransforms(text: string) {
  return python(RUN_LAUNCH, text).map((flags) => {
    const [x, y, z, ...quaternion] = ['x', 'y', 'z', 'qx', 'qy', 'qz', 'qw'].map((name) => Number(flags[`--${name}`]));
    return {
      parent: flags['--frame-id'],
      child: flags['--child-frame-id'],
      pose: fromQuaternion([x, y, z], quaternion),
    };
  });
}

export const urdfTransforms = (text: string) =>
  python(READ_URDF, text).map(([parent, child, xyz, rpy]) => ({ parent, child, pose: fromXyzRpy(xyz, rpy) }));
