import { expect, it } from 'vitest';
import { parseYaml } from '../../../../src/main/formats/yaml';
import { Random } from '../../../../src/main/numerics/random';
import { project } from '../../../../src/main/vision/lens';
import { pinhole } from '../../../../src/shared/camera';
import { poseError, transformPoint } from '../../../../src/shared/pose';
import { targetPoints } from '../../../../src/shared/target';
import { solveShots } from '../../../support/arm-trials';
import { CAMERA, jointsOf, lookingAt, MARKERS, PLANTED, robot, seenBy, urdf } from '../../../support/stretch3';

it("gives a Stretch 3 a head file that, with the calibrated URDF, reproduces the robot's markers", () => {
  const [random, camera] = [new Random(5), pinhole(1280, 720, 910)];
  const moves = Array.from({ length: 48 }, (_, at) => {
    const [link, lift, arm] = [
      Object.keys(MARKERS)[at % 3 ? 2 : at % 4],
      random.uniform(0.3, 1.05),
      random.uniform(0, 0.5),
    ];
    const [pan, tilt] = lookingAt(link, lift, arm).map((angle) => angle + random.uniform(-0.25, 0.25));
    return { link, lift, arm, pan, tilt, left: random.gaussian() > 0, retracted: random.gaussian() > 0 };
  });
  const shots = moves.map((move) => {
    const points = targetPoints({ kind: 'aruco', sizeM: MARKERS[move.link] });
    const pixels = points.map((point) =>
      project(camera, transformPoint(seenBy(robot, PLANTED, move), point)).map((value) => value + random.gaussian(0.1)),
    );
    const sighting = {
      frame: CAMERA,
      target: `${move.link}_marker`,
      on: { link: move.link, place: 'frame' },
      measurement: { kind: 'pixels', points, pixels, camera, symmetry: 1 },
    };
    return {
      joints: jointsOf(move.lift, move.arm, move.pan, move.tilt),
      approach: jointsOf(0, move.retracted ? -4 : 4, move.left ? 1 : -1, 0),
      sightings: [sighting],
    };
  });

  const result = solveShots(shots, { urdf });
  const file = parseYaml(result.fileOf('controller_calibration_head.yaml'), 'head');
  expect(result.codes).toEqual([]);
  expect(Object.keys(file).sort()).toEqual(Object.keys(PLANTED).sort());
  for (const key of ['pan_looked_left_offset', 'tilt_looking_up_offset', 'arm_retracted_offset'])
    expect(Math.abs(file[key] - PLANTED[key]), key).toBeLessThan(0.001);
  for (const move of moves)
    expect(poseError(seenBy(robot, PLANTED, move), seenBy(result.calibrated, file, move)).distanceM).toBeLessThan(
      0.002,
    );
});
