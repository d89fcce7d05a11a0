import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseRecipe } from '../../../src/main/formats/arm/recipe';
import { parseSampleTable } from '../../../src/main/formats/arm/table';
import { withFrames } from '../../../src/main/formats/arm/urdf-frames';
import { parseUrdf } from '../../../src/main/robot/urdf';
import { IDENTITY } from '../../../src/shared/pose';
import { dataPath, lacksData } from '../../support/data';

describe('a table of samples', () => {
  it('has joints, directions, and points or poses in any order and letter case', () => {
    const { targets, rows } = parseSampleTable(
      'time;J1;Z2;X2;Y2;j1.direction;x1;y1;z1;qx1;qy1;qz1;qw1\n5;0,5;3;1;2;-1;0;0;0;0;0;0;1\n6;1;;;;1;0;0;0;0;0;0;1',
      'a.csv',
    );
    expect(targets).toEqual([
      { name: 'target_1', isPose: true },
      { name: 'target_2', isPose: false },
    ]);
    expect(rows[0]).toEqual({
      joints: { J1: 0.5 },
      approach: { j1: -1 },
      measured: [{ pose: IDENTITY }, { point: [1, 2, 3] }],
    });
    expect(rows[1].measured[1]).toBeUndefined();
  });

  it.each([
    ['a,b\n1,2', /is not a table of samples/],
    ['x,y,j\n1,2,3', /has no column z/],
    ['x,y,z\n1,2,3', /no column of joint values/],
    ['x,y,z,j,J\n1,2,3,4,5', /two columns called "J"/],
    ['x,y,z,j\n1,2,3,4\n1,two,3,4', /line 3: "y" is "two"/],
    ['x,y,z,qx,qy,qz,qw,j\n1,2,3,0,0,0,0,4', /line 2: the quaternion/],
  ])('is refused as %j', (text, message) => expect(() => parseSampleTable(text, 'a.csv')).toThrow(message));
});

describe("robot_calibration's parameters", () => {
  it('are read in the layout of ROS 1, with steps in the order of their names', () => {
    const step = (
      free: string,
    ) => `{ models: [{ name: arm, type: chain, frame: /wrist }, { name: eye, type: camera3d, frame: optical }], free_params: [${free}],
      free_frames_initial_values: [{ name: checkerboard, x: 0.1, yaw: 1.5 }],
      error_blocks: [{ name: e, type: chain3d_to_chain3d, model_a: arm, model_b: eye }, { name: m, type: magnetometer }] }`;
    const recipe = parseRecipe(`cal_steps:\n  b: ${step('eye_fx')}\n  a: ${step('elbow_fx')}`, 'calibrate.yaml');
    expect(recipe.steps).toMatchObject([
      { free: ['elbow_fx'], pairs: [{ sensor: 'eye', carrier: 'arm' }] },
      { free: ['eye.fx'] },
    ]);
    expect(recipe.initial['checkerboard.rz']).toBeCloseTo(1.5);
    expect(recipe.findings[0].message).toContain('magnetometer');
  });

  it('name what is listed but not defined', () => {
    expect(() => parseRecipe('error_blocks: [e]\nmodels: [arm]', 'c.yaml')).toThrow(
      'c.yaml: models lists "arm", but "arm" is not defined',
    );
  });

  it.skipIf(lacksData("The UBR-1's parameters"))("are read from the UBR-1's files", () => {
    const read = (name: string) => parseRecipe(readFileSync(dataPath('kinematic/ubr1-config', name), 'utf8'), name);
    const { baseLink, steps, models, priors } = read('calibrate.yaml');
    expect([baseLink, models.ground_camera.lens, steps[0].free.length]).toEqual(['torso_lift_link', 'camera', 29]);
    expect(steps[0].free).toEqual(expect.arrayContaining(['camera.z_scaling', 'checkerboard.ry', 'head_tilt_joint']));
    expect(Object.keys(priors)).toHaveLength(6);
    expect(read('calibrate_checkerboard_2d.yaml').models.camera.type).toBe('camera2d');
    expect(read('capture.yaml')).toBeUndefined();
  });
});

it('adds a frame of any name to a URDF that ends in a comment', () => {
  const text = withFrames('<robot name="r"><link name="a"/></robot><!-- </robot> -->', [
    { parent: 'a', child: '"<&>', pose: IDENTITY },
  ]);
  expect(parseUrdf(text, 'r.urdf').joints).toMatchObject([{ parent: 'a', child: '"<&>' }]);
});
