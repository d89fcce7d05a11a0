// A six-jointed arm on a table, with a camera beside its tool.

export const ARM = {
  joints: [
    'shoulder_pan_joint',
    'shoulder_lift_joint',
    'elbow_joint',
    'forearm_roll_joint',
    'wrist_flex_joint',
    'wrist_roll_joint',
  ],
  tool: 'tool0',
  frame: 'camera_optical_frame',
  mount: 'camera_joint',
  topic: '/camera/image_raw',
  infoTopic: '/camera/camera_info',
};

/** Each link runs up its own z to the next joint. */
const LINKS = [
  { name: 'base_link', lengthM: 0.1, radiusM: 0.08 },
  { name: 'shoulder_link', lengthM: 0.15, radiusM: 0.06, axis: '0 0 1', limit: 2.9 },
  { name: 'upper_arm_link', lengthM: 0.4, radiusM: 0.045, axis: '0 1 0', limit: 1.9 },
  { name: 'elbow_link', lengthM: 0.12, radiusM: 0.04, axis: '0 1 0', limit: 2.5 },
  { name: 'forearm_link', lengthM: 0.26, radiusM: 0.033, axis: '0 0 1', limit: 2.9 },
  { name: 'wrist_link', lengthM: 0.08, radiusM: 0.03, axis: '0 1 0', limit: 2.1 },
  { name: 'flange_link', lengthM: 0.04, radiusM: 0.034, axis: '0 0 1', limit: 3.1 },
];

function link(name: string, geometry?: string, xyz = '0 0 0'): string {
  const shape = (kind: string): string =>
    `    <${kind}><origin xyz="${xyz}"/><geometry>${geometry}</geometry></${kind}>\n`;
  return geometry
    ? `  <link name="${name}">\n${shape('visual')}${shape('collision')}  </link>`
    : `  <link name="${name}"/>`;
}

function joint(name: string, parent: string, child: string, origin: string, motion?: string): string {
  const lines = [
    `<parent link="${parent}"/>`,
    `<child link="${child}"/>`,
    `<origin ${origin}/>`,
    ...(motion ? [motion] : []),
  ];
  return `  <joint name="${name}" type="${motion ? 'revolute' : 'fixed'}">\n${lines.map((line) => `    ${line}\n`).join('')}  </joint>`;
}

export const ARM_URDF = [
  '<?xml version="1.0"?>',
  '<robot name="demo_arm">',
  ...LINKS.map(({ name, lengthM, radiusM }) =>
    link(name, `<cylinder radius="${radiusM}" length="${lengthM}"/>`, `0 0 ${lengthM / 2}`),
  ),
  link(ARM.tool),
  link('camera_link', '<box size="0.03 0.08 0.03"/>'),
  link(ARM.frame),
  ...LINKS.slice(1).map(({ name, axis, limit = 0 }, at) =>
    joint(
      ARM.joints[at],
      LINKS[at].name,
      name,
      `xyz="0 0 ${LINKS[at].lengthM}" rpy="0 0 0"`,
      `<axis xyz="${axis}"/><limit lower="${-limit}" upper="${limit}" effort="100" velocity="2"/>`,
    ),
  ),
  joint('tool_joint', 'flange_link', ARM.tool, 'xyz="0 0 0.04" rpy="0 0 0"'),
  joint(ARM.mount, ARM.tool, 'camera_link', 'xyz="-0.055 0 -0.01" rpy="0 0 0"'),
  joint('camera_optical_joint', 'camera_link', ARM.frame, 'xyz="0 0 0.015" rpy="0 0 -1.5707963268"'),
  '</robot>\n',
].join('\n');
