import { expect, it } from 'vitest';
import { TransformTree } from '../../../src/main/robot/transform-tree';
import { fromTranslation, fromXyzRpy, IDENTITY, poseError, translationOf } from '../../../src/shared/pose';

const SECOND = 1_000_000_000n;

function drivingRobot() {
  const tree = new TransformTree();
  tree.add('/odom', '/base', fromXyzRpy([4, 0, 0], [0, 0, -3]), 14n * SECOND);
  tree.add('odom', 'base', fromXyzRpy([0, 0, 0], [0, 0, 3]), 10n * SECOND);
  tree.add('base', 'left', fromTranslation([0, 1, 0]));
  tree.add('/base', 'right', fromTranslation([0, -1, 0]), 10n * SECOND);
  return tree;
}

it('interpolates the short way round, whatever the order of samples and their leading slashes', () => {
  const error = poseError(
    drivingRobot().lookup('odom', '/left', 12n * SECOND)!,
    fromXyzRpy([2, -1, 0], [0, 0, Math.PI]),
  );
  expect(error.distanceM + error.angleRad).toBeLessThan(1e-9);
});

it('holds a moving link for a second past its samples, and a constant one for ever', () => {
  const tree = drivingRobot();
  expect(translationOf(tree.lookup('odom', 'base', 15n * SECOND)!)).toEqual([4, 0, 0]);
  expect(tree.lookup('odom', 'base', 16n * SECOND)).toBeUndefined();
  expect(tree.lookup('odom', 'base', 8n * SECOND)).toBeUndefined();
  expect(translationOf(tree.lookup('left', 'right', 99n * SECOND)!)).toEqual([0, -2, 0]);
});

it('gives nothing between frames that are not connected', () => {
  const tree = drivingRobot();
  tree.add('map', 'dock', IDENTITY);
  expect([tree.lookup('dock', 'base'), tree.lookup('base', 'unknown')]).toEqual([undefined, undefined]);
});

it.each([
  ['left', 'odom', IDENTITY, 'close a loop'],
  ['new', 'new', IDENTITY, 'close a loop'],
  ['odom', 'left', IDENTITY, 'already has the parent "base"'],
  ['base', 'new', fromTranslation([NaN, 0, 0]), 'not a valid pose'],
])('ignores %s > %s, and warns once', (parent, child, pose, reason) => {
  const tree = drivingRobot();
  tree.add(parent, child, pose);
  tree.add(parent, child, pose);
  expect(tree.edges()).toEqual(drivingRobot().edges());
  expect(tree.warnings).toEqual([expect.stringContaining(reason)]);
});

it('takes the last of two static poses, and says so', () => {
  const tree = drivingRobot();
  tree.add('base', 'left', fromTranslation([0, 2, 0]));
  expect(translationOf(tree.lookup('base', 'left')!)).toEqual([0, 2, 0]);
  expect(tree.warnings).toEqual([expect.stringContaining('several poses')]);
});
