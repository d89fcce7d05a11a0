// The answers of the PR2 estimator's own unit tests and models.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { laserPoint } from '../../../../src/main/calibrations/kinematic/corner';
import { dhModel } from '../../../../src/main/calibrations/kinematic/dh-model';
import { pathOf, type Model } from '../../../../src/main/calibrations/kinematic/model';
import { squaredLength } from '../../../../src/main/calibrations/kinematic/problem';
import { ViewBlock } from '../../../../src/main/calibrations/kinematic/view-block';
import { cornersOf, gridOf, initialValues, prepareShots } from '../../../../src/main/calibrations/kinematic/views';
import { readKinematicConfig } from '../../../../src/main/formats/kinematic/config';
import { poseAt, trace } from '../../../../src/main/numerics/bundle/path';
import { residualsOf } from '../../../../src/main/numerics/bundle/problem';
import { dhSensorsSchema, dhSystemSchema } from '../../../../src/shared/kinematic-config';
import { axisOf, transformPoint, translationOf, type Pose } from '../../../../src/shared/pose';
import { dataPath, lacksData } from '../../../support/data';
import { pr2Launch } from '../../../support/pr2';

const H = Math.PI / 2;
const ROW = [0, 0, 1, 0];
const NONE = [0, 0, 0, 0, 0, 0];

const numbers = (text: string) =>
  text
    .split(/[\s/]+/)
    .filter(Boolean)
    .map(Number);
const rotationOf = (T: Pose) => [0, 4, 8].flatMap((at) => T.slice(at, at + 3));
function expectNear(actual: ArrayLike<number>, expected: readonly number[], digits = 5.7) {
  expect(Array.from(actual)).toEqual(expected.map((value) => expect.closeTo(value, digits)));
}

/** One sensor of each kind, all with a sigma of one. */
function modelWith({ dh = [ROW], last = -1, before = NONE, after = NONE, shift = 0, board = [1, 1, 1, 1] }) {
  const route = { before_chain: ['before'], chain_id: 'arm', dh_link_num: last, after_chain: ['after'] };
  const system = dhSystemSchema.parse({
    dh_chains: { arm: { dh, gearing: dh.map(() => 1), cov: { joint_angles: dh.map(() => 1) } } },
    tilting_lasers: {
      laser: { before_joint: before, after_joint: after, gearing: 1, cov: { tilt: 1, bearing: 1, range: 1 } },
    },
    transforms: { before, after },
    rectified_cams: { camera: { baseline_shift: shift, cov: { u: 1, v: 1 } } },
    checkerboards: { board: { corners_x: board[0], corners_y: board[1], spacing_x: board[2], spacing_y: board[3] } },
  });
  const sensors = dhSensorsSchema.parse({
    chains: [{ sensor_id: 'arm', ...route }],
    tilting_lasers: [{ sensor_id: 'laser', laser_id: 'laser' }],
    camera_chains: [
      { sensor_id: 'fixed', camera_id: 'camera', chain: {} },
      { sensor_id: 'carried', camera_id: 'camera', chain: route },
    ],
  });
  return dhModel('known.yaml', system, sensors);
}

const poseOf = (model: Model, id: string, readings: number[]) =>
  trace(
    pathOf(
      model.sensors.find((sensor) => sensor.id === id)!,
      readings,
    ),
    initialValues(model, 0),
  );
const scanned = (model: Model, id: string, point: number[]) =>
  transformPoint(poseOf(model, id, point), laserPoint(point as never));

/** One sensor's residuals with the board's origin at `xyz`. */
function residuals(
  model: Model,
  id: string,
  weighting: 'raw' | 'corner',
  xyz: number[],
  { point = [0, 0, 0], q = 0, tx = 0 } = {},
) {
  const sample = {
    board: 'board',
    holder: 'arm',
    cameras: [{ id: 'camera', points: [point], info: { P: [1, 0, 0, tx, 0, 1, 0, 0, 0, 0, 1, 0] } }],
    lasers: [{ id: 'laser', points: [point] }],
    chains: [{ id: 'arm', names: [], positions: [q] }],
  };
  const [shot] = prepareShots(
    model,
    model.sensors.filter((sensor) => sensor.id === id),
    [sample as never],
  ).shots;
  const values = initialValues(model, 1);
  values.set(xyz, shot.at);
  return residualsOf(new ViewBlock(shot, shot.views[0], weighting), values);
}

describe('known answers', () => {
  it.each([
    [[0, 0, H], '0 -1 0 / 1 0 0 / 0 0 1'],
    [[0, H, 0], '0 0 1 / 0 1 0 / -1 0 0'],
    [[H, 0, 0], '1 0 0 / 0 0 -1 / 0 1 0'],
  ])('turns by the rotation vector %j', (vector, rows) => {
    expectNear(rotationOf(poseAt([0, 0, 0, ...vector], 0)), numbers(rows));
  });

  it.each([
    [[0, 0, 0], 0, 0, [1, 0, 0]],
    [[0, 0, 0], -1, 0, [3, 0, 2]],
    [[0, 0, 0], 7, 0, [3, 0, 2]],
    [[H, 0, 0], 0, H, [0, 1, 0]],
    [[H, H, 0], 1, Math.PI, [-1, 1, 0]],
  ])('follows DH rows at %j up to link %i', (q, last, yaw, xyz) => {
    const pose = poseOf(modelWith({ dh: [ROW, ROW, [0, 0, 1, 2]], last }), 'arm', q);
    expectNear(translationOf(pose), xyz);
    expectNear(rotationOf(pose), [Math.cos(yaw), -Math.sin(yaw), 0, Math.sin(yaw), Math.cos(yaw), 0, 0, 0, 1]);
  });

  it('puts transforms before and after a chain', () => {
    const model = modelWith({ before: [10, 0, 0, 0, 0, 0], after: [0, 0, 20, 0, 0, 0] });
    expectNear(poseOf(model, 'arm', [0]), numbers('1 0 0 11 / 0 1 0 0 / 0 0 1 20 / 0 0 0 1'));
    expectNear(poseOf(model, 'arm', [H]), numbers('0 -1 0 10 / 1 0 0 1 / 0 0 1 20 / 0 0 0 1'));
  });

  it.each([
    [[0, 0, 0], '20 0 10'],
    [[0, 0, 1], '21 0 10'],
    [[0, H, 1], '20 1 10'],
    [[H, 0, 0], '0 0 -10'],
    [[H, H, 1], '0 1 -10'],
    [[H, -H, 15], '0 -15 -10'],
  ])('places the laser point %j', (point, xyz) => {
    const model = modelWith({ before: [0, 0, 10, 0, 0, 0], after: [20, 0, 0, 0, 0, 0] });
    expectNear(scanned(model, 'laser', point), numbers(xyz));
  });

  it("weighs a laser's point by its covariance", () => {
    expectNear(residuals(modelWith({}), 'laser', 'corner', [2, 1, 1], { point: [0, 0, 1] }), [1, 1, 1]);
    expectNear(residuals(modelWith({}), 'laser', 'corner', [1, 1, -1], { point: [H, 0, 2] }), [0.5, 0.5, 1]);
  });

  it('projects, with a baseline in P or in the shift', () => {
    const points = ['0 0 1', '1 1 1', '0 1 2', '2 0 2'].map(numbers);
    const pixels = (shift: number, tx: number) =>
      points.flatMap((xyz) => [...residuals(modelWith({ shift }), 'fixed', 'raw', xyz, { tx })]);
    expectNear(pixels(0, 0), numbers('0 0 / 1 1 / 0 0.5 / 1 0'));
    expectNear(pixels(0, -1), numbers('-1 0 / 0 1 / -0.5 0.5 / 0.5 0'));
    expectNear(pixels(-1, 0), numbers('-1 0 / 0 1 / -0.5 0.5 / 0.5 0'));
  });

  it("adds a chain's noise to that of the camera on it", () => {
    const model = modelWith({});
    expectNear(residuals(model, 'carried', 'raw', [1, 0, 1]), [0, 0]);
    expectNear(residuals(model, 'carried', 'raw', [2, 0, 1]), [1, 0]);
    expectNear(residuals(model, 'carried', 'corner', [1, 0, 1], { point: [-1, -1, 0] }), [1, Math.sqrt(1 / 2)]);
    expectNear(residuals(model, 'carried', 'corner', [2, 0, 1], { point: [0, -1, 0] }), [1, Math.sqrt(1 / 5)]);
  });

  it.each([
    ['corner', '0 0 / 10 0 / 0 20 / 10 20 / 0 40 / 10 40'],
    ['centre', '-5 20 / 5 20 / -5 0 / 5 0 / -5 -20 / 5 -20'],
  ] as const)("lays a board's corners out from its %s", (frame, xy) => {
    const model = modelWith({ board: [2, 3, 10, 20] });
    const board = model.boards.get('board')!;
    const corners = cornersOf({ board, grid: gridOf(board, frame) } as never, initialValues(model, 0));
    expectNear(
      corners.flatMap(([x, y]) => [x, y]),
      numbers(xy),
    );
  });

  it("places and weighs a held board's corners", () => {
    const model = modelWith({ board: [2, 2, 1, 1] });
    const onBoard = numbers('0 0 0 / 1 0 0 / 0 1 0 / 1 1 0');
    const held = residuals(model, 'arm', 'raw', [0, 0, 0], { q: H }).map((value, at) => onBoard[at] - value);
    expectNear(held, numbers('0 1 0 / 0 2 0 / -1 1 0 / -1 2 0'));
    expectNear(residuals(model, 'arm', 'corner', [1, 1, 0]).slice(0, 6), [0, 1, 0, 0, 0.5, 0]);
    // No joint error moves the first corner along x, so the least error there weighs enormously, yet finitely.
    expect(squaredLength(residuals(model, 'arm', 'corner', [2, 0, 0]).slice(0, 3))).toBeCloseTo(1e12, -3);
  });
});

describe.skipIf(lacksData('Known answers of the PR2'))('known answers in files', () => {
  const read = (name: string) => numbers(readFileSync(dataPath('kinematic/dh-vectors', `${name}.txt`), 'utf8'));
  const distance = (pose: Pose, name: string) => Math.hypot(...read(name).map((value, at) => value - pose[at]));

  it.each(['01', '02', '03', '04'])('gives the tip of DH vector %s', (number) => {
    const [flat, q] = [read(`dh_${number}`), read(`joints_${number}`)];
    const dh = q.map((_, row) => flat.slice(4 * row, 4 * row + 4));
    expect(distance(poseOf(modelWith({ dh }), 'arm', q), `output_${number}`)).toBeLessThan(1e-5);
  });

  it.each(['01', '02', '03'])('gives the matrix of transform vector %s', (number) => {
    expect(distance(poseAt(read(`params_${number}`), 0), `transform_${number}`)).toBeLessThan(1e-5);
  });

  it("gives the poses of the PR2's sensors", async () => {
    const { geometry } = await readKinematicConfig(pr2Launch('dh'));
    const model = dhModel('pr2', geometry.system as never, geometry['sensors']);
    const q = [0.1, 0.2, 0.3, -0.4, 0.5, -0.6, 0.7];
    expectNear(
      poseOf(
        model,
        'right_arm_chain',
        q.map(() => 0),
      ),
      numbers('1 0 0 1.071 / 0 0 1 -0.188 / 0 -1 0 0 / 0 0 0 1'),
    );
    const [arm, forearm, narrow] = ['right_arm_chain', 'forearm_right_rect', 'narrow_left_rect'].map((id) =>
      poseOf(model, id, q),
    );
    expectNear(
      [...translationOf(arm), ...arm.slice(0, 3)],
      numbers('0.988426 -0.248684 0.113124 / 0.732975 0.436325 -0.521890'),
    );
    expectNear(
      [...translationOf(forearm), ...axisOf(forearm, 2)],
      numbers('0.616185 -0.172606 -0.024771 / 0.757339 -0.395563 0.519584'),
    );
    expectNear(
      [...translationOf(narrow), ...axisOf(narrow, 2)],
      numbers('0.133761 0.075435 0.480216 / 0.975170 0.097843 -0.198669'),
    );
    expectNear(scanned(model, 'tilt_laser', [0.2, 0.1, 2]), [2.055231, 0.199667, -0.138952]);
  });
});
