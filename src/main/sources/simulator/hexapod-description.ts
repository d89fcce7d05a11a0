import { DEGREE } from '../../../shared/vector';

/** Each leg's name, where it joins the body, and the way it points. */
export const LEGS = [
  ['left_front', 0.22, 0.1, 45],
  ['left_middle', 0, 0.13, 90],
  ['left_rear', -0.22, 0.1, 135],
  ['right_rear', -0.22, -0.1, -135],
  ['right_middle', 0, -0.13, -90],
  ['right_front', 0.22, -0.1, -45],
] as const;

export const STANDING_HEIGHT_M = 0.2;

const box = (size: string, xyz: string): string => `<origin xyz="${xyz}"/><geometry><box size="${size}"/></geometry>`;
const cylinder = (radius: number, length: number, z: number): string =>
  `<origin xyz="0 0 ${z}"/><geometry><cylinder radius="${radius}" length="${length}"/></geometry>`;

function limb(name: string, parent: string, origin: string, shape: string, axis?: string): string {
  const motion = axis ? `<axis xyz="${axis}"/><limit lower="-1.2" upper="1.2" effort="5" velocity="5"/>` : '';
  return `  <link name="${name}_link"><collision>${shape}</collision></link>
  <joint name="${name}_joint" type="${axis ? 'revolute' : 'fixed'}">
    <parent link="${parent}"/><child link="${name}_link"/><origin ${origin}/>${motion}
  </joint>`;
}

const leg = ([name, x, y, yawDeg]: (typeof LEGS)[number]): string[] => [
  limb(
    `${name}_coxa`,
    'base_link',
    `xyz="${x} ${y} 0" rpy="0 0 ${(yawDeg * DEGREE).toFixed(6)}"`,
    box('0.08 0.05 0.06', '0.04 0 0'),
    '0 0 1',
  ),
  limb(
    `${name}_femur`,
    `${name}_coxa_link`,
    'xyz="0.08 0 0" rpy="0 -0.5 0"',
    box('0.22 0.045 0.04', '0.1 0 0'),
    '0 1 0',
  ),
  limb(`${name}_tibia`, `${name}_femur_link`, 'xyz="0.2 0 0" rpy="0 0.1 0"', cylinder(0.02, 0.31, -0.155), '0 1 0'),
];

/** A six-legged robot of primitives, with a head that pans and tilts and a lidar on a mast. */
export const HEXAPOD_URDF = [
  '<?xml version="1.0"?>\n<robot name="hexapod-demo">\n  <link name="base_footprint"/>',
  limb('base', 'base_footprint', `xyz="0 0 ${STANDING_HEIGHT_M}"`, box('0.48 0.24 0.09', '0 0 0')),
  limb('head_pan', 'base_link', 'xyz="0.26 0 0.045"', cylinder(0.025, 0.06, 0.03), '0 0 1'),
  limb('head_tilt', 'head_pan_link', 'xyz="0 0 0.08"', box('0.08 0.13 0.06', '0.03 0 0'), '0 1 0'),
  limb('mast', 'base_link', 'xyz="-0.03 0 0.045"', cylinder(0.015, 0.24, 0.12)),
  limb('lidar', 'mast_link', 'xyz="0 0 0.28"', cylinder(0.04, 0.08, 0)),
  ...LEGS.flatMap(leg),
  '</robot>\n',
].join('\n');
