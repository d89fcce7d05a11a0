import { describe, expect, it } from 'vitest';
import { prepare } from '../../../../src/main/calibrations/kinematic/prepare';
import { ViewBlock } from '../../../../src/main/calibrations/kinematic/view-block';
import { Random } from '../../../../src/main/numerics/random';
import { linkPoses } from '../../../../src/main/robot/kinematics';
import { parseUrdf } from '../../../../src/main/robot/urdf';
import { exportUrdf } from '../../../../src/main/workflows/kinematic/urdf';
import { poseError } from '../../../../src/shared/pose';
import { jacobianError } from '../../../support/jacobian';
import { deviationsOf, shareWithin, simulate, solveWith } from '../../../support/kinematic-trials';

const ERAS = ['dh', 'urdf'] as const;
const QUICK = { folds: 0 };
const findingOf = ({ outcome }: ReturnType<typeof solveWith>, code: string) =>
  outcome.findings.find((finding) => finding.code === code);

describe.each(ERAS)('a simulated robot of the %s era', (era) => {
  it.each(['raw', 'corner', 'shared'] as const)('has exact Jacobians under %s weights', (weighting) => {
    const { shots, values } = prepare(simulate(era, 1, { count: 3 }).data, { boardFrame: 'auto' } as never);
    const random = new Random(1);
    const moved = values.map((value) => value + random.gaussian(0.01));
    expect(shots[2].views).toHaveLength(5);
    for (const view of shots[2].views)
      expect(jacobianError(new ViewBlock(shots[2], view, weighting), moved), view.sensor.id).toBeLessThan(1e-6);
  });

  it.each([{ plain: true }, QUICK])('is recovered exactly from samples without noise, with %j', (settings) => {
    const { data, errors } = simulate(era, 2, { count: 12, noise: 0, alsoFree: ['board.spacing_x', 'left.cy_shift'] });
    const { parameters } = solveWith(data, settings);
    expect(parameters).toHaveLength(Object.keys(errors).length);
    for (const { name, initial, value } of parameters) expect(value - initial, name).toBeCloseTo(errors[name], 5);
  });
});

describe('the default method', () => {
  it('has the truth inside 2 sigma for 90 to 99 % of the parameters, whatever noise is stated', () => {
    const deviations = Array.from({ length: 12 }, (_, seed) => {
      const { data, errors } = simulate(ERAS[seed % 2], seed, { count: 20, noise: [1, 2.5, 0.6][seed % 3] });
      const solution = solveWith(data, QUICK);
      expect(solution.outcome).toMatchObject({ verdict: 'good', metrics: { rejectedSamples: [], turnedSamples: [] } });
      return deviationsOf(solution, errors);
    }).flat();
    expect(deviations.length).toBeGreaterThan(390);
    expect(shareWithin(deviations, 2)).toBeGreaterThan(0.9);
    expect(shareWithin(deviations, 2)).toBeLessThan(0.99);
  });

  it.each([
    ['urdf', ['j0.x', 'pan.x', 'sweep.x']],
    ['dh', ['arm.5.d']],
  ] as const)('names a planted gauge freedom of the %s era, and holds one of its parameters', (era, alsoFree) => {
    const { data, errors } = simulate(era, 3, { count: 15, alsoFree: [...alsoFree] });
    const solution = solveWith(data, QUICK);
    const members = era === 'dh' ? ['arm.5.d', 'grip.y'] : alsoFree;
    expect(solution.outcome.verdict).toBe('weak');
    for (const name of members) expect(findingOf(solution, 'indistinguishable-parameters')?.message).toContain(name);
    const doubtful = solution.parameters.filter(({ sigma }) => sigma === null);
    expect(doubtful.map(({ name }) => name).sort()).toEqual([...members].sort());
    const held = doubtful.filter(({ status }) => status === 'held');
    expect(held.map(({ value, initial }) => value - initial)).toEqual([0]);
    expect(Math.max(...deviationsOf(solution, errors))).toBeLessThan(4);
  });

  it('leaves out bad samples, turns boards back and counts a repeat once', () => {
    const { data, errors } = simulate('dh', 4, { count: 24 });
    const samples = [...data.samples, data.samples[0]];
    samples[3].chains[0].positions[1] += 0.1;
    samples[9].cameras[1].points[5] = [20, 20, 0];
    for (const { points } of samples[6].cameras) points.reverse();
    samples[11].lasers[0].points.reverse();
    const solution = solveWith({ ...data, samples }, QUICK);
    expect(solution.outcome).toMatchObject({
      verdict: 'good',
      metrics: { rejectedSamples: [3, 9], turnedSamples: [6, 11], usedSamples: 22 },
    });
    expect(findingOf(solution, 'repeated-samples')?.message).toMatch(/^Sample 24 /);
    expect(Math.max(...deviationsOf(solution, errors))).toBeLessThan(4);
  });

  it('uses the other sensors of a sample that lacks a reading or a corner', () => {
    const { data } = simulate('dh', 4, { count: 20 });
    data.samples[0].chains.shift();
    data.samples[1].cameras[0].points.pop();
    const { prepared, outcome } = solveWith(data, QUICK);
    expect(prepared.shots.slice(0, 2).map(({ views }) => views.map(({ sensor }) => sensor.id))).toEqual([
      ['left', 'right', 'depth'],
      ['arm', 'right', 'depth'],
    ]);
    expect(outcome.findings.map(({ code }) => code)).toEqual(['unusable-reading', 'unusable-reading']);
  });

  it.each([
    ['a link 20 mm too long', { 'arm.0.a': 0.02 }, 'arm.0.a'],
    ['a board printed 1 % too large', { 'board.spacing_x': 0.0005, 'board.spacing_y': 0.0005 }, 'board.spacing_x'],
  ])('is not good with %s that no step frees, and names it', (_, planted, name) => {
    const solution = solveWith(simulate('dh', 3, { count: 20, planted }).data, QUICK);
    expect(solution.outcome.verdict).toBe('weak');
    expect(findingOf(solution, 'wrongly-held')?.advice).toContain(name);
  });

  it('is not good on three samples, which predict one another badly', () => {
    expect(findingOf(solveWith(simulate('dh', 3, { count: 3 }).data), 'overfit')?.severity).toBe('warning');
  });

  it('fails, with no parameters, when a joint counts the wrong way round', () => {
    const { data } = simulate('dh', 3, { count: 10 });
    for (const { chains } of data.samples) chains[0].positions[2] *= -1;
    expect(solveWith(data, QUICK)).toMatchObject({ outcome: { verdict: 'failed' }, parameters: [] });
  });

  it('finds a grip whose guess is half a turn off', () => {
    const { data, errors } = simulate('dh', 3, { count: 15, planted: { 'grip.rz': 2.8 } });
    const solution = solveWith(data, QUICK);
    expect(findingOf(solution, 'grip-replaced')).toBeDefined();
    expect(solution.outcome.metrics.turnedSamples).toEqual([]);
    expect(Math.max(...deviationsOf(solution, errors))).toBeLessThan(4);
  });

  it('exports a URDF of the true robot, and lists what that cannot hold', () => {
    const { data, errors, rig } = simulate('urdf', 5, { count: 12, noise: 0 });
    const inputs = { data, urdf: { text: rig.urdf, robot: rig.robot } } as never;
    const { file, notHeld } = exportUrdf(solveWith(data, QUICK), inputs).calibrated!;
    const poses = linkPoses(parseUrdf(file.content as string, 'calibrated'), { nod: 0.4, j2: 0.1, j3: 1 });
    const truth = rig.frames(errors, { arm: [0, 0, 0.1, 1, 0, 0], head: [0, 0.4], tilt: 0 });
    for (const [link, pose] of Object.entries({ depth_mount_link: truth.depth, scanner_link: truth.laser }))
      expect(Math.max(...Object.values(poseError(poses.get(link)!, pose)))).toBeLessThan(1e-6);
    expect(notHeld).toEqual(expect.arrayContaining(['arm.1.gearing', 'arm_cb.x', 'right.baseline_shift']));
    expect(notHeld).not.toContain('j2.x');
  });
});
