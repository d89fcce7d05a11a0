// Seeded robots with a head, an arm and a tilting laser. Their kinematics share no code with the solver's.
import { Random } from '../../src/main/numerics/random';
import { linkPoses } from '../../src/main/robot/kinematics';
import { parseUrdf } from '../../src/main/robot/urdf';
import { dhSensorsSchema, DH_COLUMNS, SIX } from '../../src/shared/kinematic-config';
import {
  compose,
  fromRotationVector,
  fromTranslation,
  fromXyzRpy,
  rotationVectorOf,
  translationOf,
  type Pose,
} from '../../src/shared/pose';

const H = Math.PI / 2;
const OPTICAL = fromXyzRpy([0, 0, 0], [-H, 0, -H]);

export const sixNames = (owner: string) => SIX.map((axis) => `${owner}.${axis}`);
const sixOf = (pose: Pose) => [...translationOf(pose), ...rotationVectorOf(pose)];
const poseOf = ([x, y, z, rx, ry, rz]: number[]) =>
  compose(fromTranslation([x, y, z]), fromRotationVector([rx, ry, rz]));
const chainOf = (joints: number, sigma: number) => ({
  gearing: Array(joints).fill(1),
  cov: { joint_angles: Array(joints).fill(sigma) },
});
const SHIFTS = { baseline_shift: 0, f_shift: 0, cx_shift: 0, cy_shift: 0 };
const CAMERAS = {
  left: { ...SHIFTS, cov: { u: 0.2, v: 0.2 } },
  right: { ...SHIFTS, cov: { u: 0.2, v: 0.2 } },
  depth: { ...SHIFTS, baseline_rgbd: 0.075, cov: { u: 0.3, v: 0.3, x: 0.1 } },
};
const LASER = { gearing: 1, cov: { tilt: 0.0005, bearing: 0.0005, range: 0.004 } };
const checkerboards = { board: { corners_x: 4, corners_y: 3, spacing_x: 0.05, spacing_y: 0.05 } };
const BOTH_FREE = [
  ...sixNames('stereo_mount'),
  ...sixNames('depth_mount'),
  ...['right.baseline_shift', 'depth.f_shift', 'depth.cx_shift', 'laser.gearing', 'head.0.gearing', 'arm.1.gearing'],
];

/** How far each parameter truly is from its initial value. */
export type Errors = Record<string, number>;

export function dhRobot(seed: number) {
  const random = new Random(seed, 1);
  const [upper, fore] = [random.uniform(0.3, 0.45), random.uniform(0.25, 0.35)];
  // prettier-ignore
  const arm = [[0, -H, 0.1, 0], [H, H, 0, 0], [0, -H, 0, upper], [0, H, 0, 0], [0, -H, 0, fore], [0, H, 0, 0]];
  // prettier-ignore
  const head = [[0, -H, 0.07, 0], [0, 0, 0, 0]];
  const system = {
    dh_chains: { arm: { dh: arm, ...chainOf(6, 0.001) }, head: { dh: head, ...chainOf(2, 0.0005) } },
    tilting_lasers: { laser: { before_joint: [0.1, 0, 0.25, 0, 0, 0], after_joint: [0, 0, 0.03, 0, 0, 0], ...LASER } },
    transforms: {
      shoulder: [0, random.uniform(-0.25, -0.1), 0, 0, 0, 0],
      neck: [0, 0, random.uniform(0.35, 0.5), 0, 0, 0],
      face: [0, 0, 0, H, 0, 0],
      stereo_mount: [0.05, 0.04, 0.1, 0, 0, 0],
      depth_mount: [-0.05, 0, 0.2, 0, 0.05, 0],
      optical: sixOf(OPTICAL),
      grip: [0.02, 0.03, 0.15, ...random.gaussianVector(0.3)],
    },
    rectified_cams: CAMERAS,
    checkerboards,
  };
  const sensors = dhSensorsSchema.parse({
    camera_chains: Object.keys(CAMERAS).map((id) => ({
      sensor_id: id,
      camera_id: id,
      chain: {
        before_chain: ['neck'],
        chain_id: 'head',
        after_chain: ['face', id === 'depth' ? 'depth_mount' : 'stereo_mount', 'optical'],
      },
    })),
    chains: [{ sensor_id: 'arm', chain_id: 'arm', before_chain: ['shoulder'], after_chain: ['grip'] }],
    tilting_lasers: [{ sensor_id: 'laser', laser_id: 'laser' }],
  });

  function frames(errors: Errors, q: { arm: number[]; head: number[]; tilt: number }) {
    const at = (name: string, six = system.transforms[name]) =>
      poseOf(sixNames(name).map((each, axis) => six[axis] + (errors[each] ?? 0)));
    const links = (id: string) =>
      system.dh_chains[id].dh.flatMap((row: number[], n: number) => {
        const [theta, alpha, a, d] = DH_COLUMNS.map((key, column) => row[column] + (errors[`${id}.${n}.${key}`] ?? 0));
        const angle = theta + (1 + (errors[`${id}.${n}.gearing`] ?? 0)) * q[id][n];
        return [fromXyzRpy([0, 0, 0], [0, 0, angle]), fromXyzRpy([a, 0, d], [alpha, 0, 0])];
      });
    const [face, { laser }] = [compose(at('neck'), ...links('head'), at('face')), system.tilting_lasers];
    return {
      board: compose(at('shoulder'), ...links('arm'), at('grip')),
      stereo: compose(face, at('stereo_mount'), OPTICAL),
      depth: compose(face, at('depth_mount'), OPTICAL),
      laser: compose(
        at('laser.before_joint', laser.before_joint),
        fromRotationVector([0, (1 + (errors['laser.gearing'] ?? 0)) * q.tilt, 0]),
        at('laser.after_joint', laser.after_joint),
      ),
    };
  }
  const free = [
    ...[0, 1, 2, 3, 4].map((row) => `arm.${row}.theta`),
    ...['arm.2.d', 'arm.3.alpha', 'head.0.theta', 'laser.before_joint.ry', 'laser.after_joint.z'],
    ...sixNames('grip'),
    ...BOTH_FREE,
  ];
  const corner = (i: number, j: number) => [i, j];
  return { geometry: { era: 'dh', system, sensors }, robot: undefined, urdf: undefined, frames, free, corner };
}

/** Its arm has a slide, and origins and axes that are turned every way. */
export function urdfRobot(seed: number) {
  const random = new Random(seed, 2);
  const some = (sigma: number) =>
    random
      .gaussianVector(sigma)
      .map((value) => value.toFixed(3))
      .join(' ');
  const joints = [
    ['pan', 'base', 'revolute', '0 0 0.4', '0 0 0', '0 0 1'],
    ['nod', 'pan', 'revolute', '0.07 0 0', '0 0 0', '0 1 0'],
    ['stereo_mount', 'nod', 'fixed', '0.05 0.04 0.1', `${-H} 0 ${-H}`],
    ['depth_mount', 'nod', 'fixed', '-0.05 0 0.2', `${-H} 0 ${-H}`],
    ['sweep', 'base', 'revolute', '0.1 0 0.25', '0 0 0', '0 1 0'],
    ['scanner', 'sweep', 'fixed', '0 0 0.03', '0 0 0'],
    ['j0', 'base', 'revolute', '0 -0.2 0', some(0.3), '0 0 1'],
    ['j1', 'j0', 'revolute', '0.1 0 0', some(0.3), '0 -1 0'],
    ['j2', 'j1', 'prismatic', '0.4 0 0', some(0.2), '1 0 0'],
    ['j3', 'j2', 'continuous', '0.1 0 0.03', some(0.3), '0.8 0.6 0'],
    ['j4', 'j3', 'revolute', '0.2 0 0', some(0.3), '0 1 0'],
    ['j5', 'j4', 'revolute', '0.08 0 0', some(0.3), '0 0 1'],
  ];
  const elements = joints.map(
    ([name, parent, type, xyz, rpy, axis = '1 0 0']) => `  <link name="${name}_link"/>
  <joint name="${name}" type="${type}">
    <parent link="${parent}_link"/><child link="${name}_link"/>
    <origin xyz="${xyz}" rpy="${rpy}"/>
    <axis xyz="${axis}"/><limit lower="-3" upper="3" effort="1" velocity="1"/>
  </joint>\n`,
  );
  const urdf = `<robot name="simulated">\n  <link name="base_link"/>\n${elements.join('')}</robot>\n`;
  const robot = parseUrdf(urdf, 'simulated.urdf');
  const camera = (id: string, mount: string) => ({ ...CAMERAS[id], chain_id: 'head', frame_id: `${mount}_mount_link` });
  const system = {
    base_link: 'base_link',
    sensors: {
      chains: {
        arm: { root: 'base_link', tip: 'j5_link', ...chainOf(6, 0.001) },
        head: { root: 'base_link', tip: 'nod_link', ...chainOf(2, 0.0005) },
      },
      tilting_lasers: { laser: { joint: 'sweep', frame_id: 'scanner_link', ...LASER } },
      rectified_cams: {
        left: camera('left', 'stereo'),
        right: camera('right', 'stereo'),
        depth: camera('depth', 'depth'),
      },
    },
    transforms: { arm_cb: [0.15, 0, 0, 0, H - 0.3, 0] },
    checkerboards,
  };

  function frames(errors: Errors, q: { arm: number[]; head: number[]; tilt: number }) {
    const moved = (name: string, pose: Pose) =>
      poseOf(sixOf(pose).map((value, axis) => value + (errors[sixNames(name)[axis]] ?? 0)));
    const geared = (name: string, value: number) => value * (1 + (errors[`${name}.gearing`] ?? 0));
    const real = {
      ...robot,
      joints: robot.joints.map((joint) => ({ ...joint, origin: moved(joint.name, joint.origin) })),
    };
    const poses = linkPoses(real, {
      ...Object.fromEntries(q.arm.map((value, n) => [`j${n}`, geared(`arm.${n}`, value)])),
      pan: geared('head.0', q.head[0]),
      nod: geared('head.1', q.head[1]),
      sweep: geared('laser', q.tilt),
    });
    return {
      board: compose(poses.get('j5_link')!, moved('arm_cb', fromXyzRpy([0.15, 0, 0], [0, H - 0.3, 0]))),
      stereo: poses.get('stereo_mount_link')!,
      depth: poses.get('depth_mount_link')!,
      laser: poses.get('scanner_link')!,
    };
  }
  const free = [
    ...['j0.rz', 'j1.ry', 'j2.x', 'j3.rx', 'j4.ry', 'j4.z', 'pan.rz', 'sweep.ry', 'scanner.z'],
    ...sixNames('arm_cb'),
    ...BOTH_FREE,
  ];
  const corner = (i: number, j: number) => [i - 1.5, 1 - j];
  return { geometry: { era: 'urdf', system }, robot, urdf, frames, free, corner };
}
