import { describe, expect, it } from 'vitest';
import { compareFleet } from '../../../src/main/workflows/fleet/compare';
import { fleetCsv } from '../../../src/main/workflows/fleet/csv';
import { fromXyzRpy, invert } from '../../../src/shared/pose';
import { bent, builtPoses, fleetOf, marksBent, memberOf, standingOut } from '../../support/fleets';
import { LEFT, madeUpResult, RIGHT, T_LEFT_RIGHT } from '../../support/results';

const SEEDS = Array.from({ length: 100 }, (_, seed) => seed);

describe('a fleet', () => {
  it.each([3, 5, 8, 12])('of %i sound robots seldom has one that stands out', (count) => {
    expect(SEEDS.filter((seed) => standingOut(builtPoses(count, seed)).length > 0).length).toBeLessThanOrEqual(8);
  });

  it.each([
    [3, 6],
    [5, 2],
    [8, 2],
    [12, 1.5],
  ])('of %i marks the robot that is %f° off', (count, degrees) => {
    expect(SEEDS.filter((seed) => marksBent(count, seed, degrees)).length).toBeGreaterThanOrEqual(95);
  });

  it('marks two that are wrong alike', () => {
    const poses = builtPoses(10, 1);
    expect(standingOut(poses.with(2, bent(poses[2], 3)).with(5, bent(poses[5], 3)))).toEqual([2, 5]);
  });

  it.each([
    ['a yaw of 180°', [0, 0, Math.PI]],
    ['a pitch of 90°', [0, Math.PI / 2, 0]],
  ])('is not misled by %s', (_, rpy) => {
    const poses = builtPoses(6, 2, fromXyzRpy([1, 0, 0], rpy));
    expect(standingOut(poses.with(4, bent(poses[4], 3)))).toEqual([4]);
  });

  it('compares a robot that was solved the other way round', () => {
    const members = builtPoses(5, 3).map((pose, index) =>
      memberOf(
        `${index}`,
        index === 3
          ? madeUpResult('align', RIGHT, LEFT, invert(bent(pose, 3)))
          : madeUpResult('align', LEFT, RIGHT, pose),
      ),
    );
    const { rows, robots } = compareFleet(members);
    expect(rows).toHaveLength(6);
    expect(robots.map(({ standsOut }) => standsOut)).toEqual([false, false, false, true, false]);
  });

  it('judges parameters, but no value that the data did not determine', () => {
    const robotWith = (value: number, sigma: number | null) =>
      memberOf(
        'r',
        madeUpResult('kinematic', LEFT, RIGHT, T_LEFT_RIGHT, {
          transforms: [],
          parameters: [{ name: 'fx', unit: 'px', value, sigma }],
        }),
      );
    const sound = [600, 601, 599.5, 600.5, 599].map((value) => robotWith(value, 0.3));
    const { robots } = compareFleet([...sound, robotWith(640, 0.3), robotWith(500, null)]);
    expect(robots.map(({ standsOut }) => standsOut)).toEqual([false, false, false, false, false, true, false]);
  });

  it('of two cannot say which is odd, and says so', () => {
    expect(fleetOf([T_LEFT_RIGHT, bent(T_LEFT_RIGHT, 20)])).toMatchObject({
      judged: false,
      notes: [expect.stringMatching(/three robots/)],
    });
  });
});

describe('the CSV', () => {
  const csvFor = (name: string) =>
    fleetCsv(compareFleet([memberOf(name, madeUpResult('align', '=A1', '"b",c', T_LEFT_RIGHT))]));

  it.each(['=SUM(A1)', '+1', '-1', '@x', ' =1', '\t=1'])('keeps a spreadsheet from running %j', (name) => {
    expect(csvFor(name).split('\r\n')[1].startsWith(`"'${name}",`)).toBe(true);
  });

  it('quotes names, and leaves negative numbers as numbers', () => {
    const [header, row] = csvFor('a;"b",\nc').split('\r\n');
    expect(header).toContain(',"align: ""b"",c in =A1: x (m)",');
    expect(row).toMatch(/^"a;""b"",\nc",.*,-0\.1229,0\.0001,/s);
  });

  it('has a byte-order mark only where a name needs it', () => {
    expect(['Zoë', 'Zoe'].map((name) => csvFor(name)[0])).toEqual(['\uFEFF', 'r']);
  });
});
