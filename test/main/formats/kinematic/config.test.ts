import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { prepare } from '../../../../src/main/calibrations/kinematic/prepare';
import { parseArithmetic } from '../../../../src/main/formats/kinematic/arithmetic';
import { readKinematicConfig } from '../../../../src/main/formats/kinematic/config';
import { InputError } from '../../../../src/shared/errors';
import { temporaryFolders } from '../../../support/folders';

const folder = temporaryFolders();

const step = (name: string, output: string) => `<group ns="${name}">
  <param name="free_params" textfile="$(find robot)/config/free.yaml"/>
  <param name="use_cov" type="bool" value="True"/>
  <rosparam>sensors: [arm, eye]</rosparam>
  <param name="output_filename" type="string" value="${output}"/>
</group>`;

const FILES = {
  'steps.launch': `<launch><group ns="calibration_config">
    <param name="initial_system" textfile="$(find robot)/config/system.yaml"/>
    <group ns="sensors"><param name="all" textfile="$(find robot)/config/sensors.yaml"/></group>
    <group ns="cal_steps">${step('a', 'third')}${step('2', 'second')}</group>
    <group ns="cal_steps">${step('10', 'first')}</group>
  </group></launch>`,
  'config/system.yaml': `  dh_chains:
    arm: {dh: [[0, -pi/2, -.188, 1e-3]], gearing: [1], cov: {joint_angles: [.001]}}
  tilting_lasers: {}
  transforms:
      mount: [.1, 0, 0, pi/2, 0, 0]
  rectified_cams:
    eye: {baseline_shift: 0, f_shift: 0, cx_shift: 0, cy_shift: 0, cov: {u: 0.1, v: 0.1}}
  checkerboards:
    board: {corners_x: 4, corners_y: 5, spacing_x: .02, spacing_y: .02}\n`,
  'config/sensors.yaml': `camera_chains:
- {sensor_id: eye, camera_id: eye, chain: {before_chain: [mount], chain_id: NULL, after_chain: []}}
chains:
- {sensor_id: arm, before_chain: [], chain_id: arm, dh_link_num: 0, after_chain: []}\n`,
  'config/free.yaml': `dh_chains: {arm: {dh: [[1, 0, 0, 0]], gearing: [1]}}
transforms: {mount: [1, 0, 0, 0, 0, 1]}\n`,
};

function written(files: Record<string, string | Buffer>) {
  const root = folder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

const read = (changes = {}) => readKinematicConfig(join(written({ ...FILES, ...changes }), 'steps.launch'));
const changed = (path: keyof typeof FILES, from: string, to: string) => read({ [path]: FILES[path].replace(from, to) });
const planned = async (config: ReturnType<typeof read>) =>
  prepare({ config: await config, samples: [] }, { boardFrame: 'auto' } as never);

describe('arithmetic', () => {
  it.each([
    ['-pi/2', -Math.PI / 2],
    ['2 * (pi - .5) + 1e-3', 2 * (Math.PI - 0.5) + 0.001],
    ['8 / 4. / 2 - 1 - 1', -1],
  ])('works out %s', (text, value) => expect(parseArithmetic(text)).toBeCloseTo(value, 12));

  it.each(['', 'sqrt(2)', 'process.exit(1)', '2**3', '(1', '1 2', '1/0', '('.repeat(9000)])('refuses case %#', (text) =>
    expect(parseArithmetic(text)).toBeUndefined(),
  );
});

describe('a configuration', () => {
  it('is read from a launch file and the files beside it, with its steps in character order', async () => {
    const { steps, geometry, findings } = await read();
    expect(steps.map(({ output }) => output)).toEqual(['first', 'second', 'third']);
    expect(steps[0]).toMatchObject({
      useCov: true,
      sensors: ['arm', 'eye'],
      free: ['arm.0.theta', 'arm.0.gearing', 'mount.x', 'mount.rz'],
    });
    expect(geometry.system).toMatchObject({ dh_chains: { arm: { dh: [[0, -Math.PI / 2, -0.188, 0.001]] } } });
    expect(findings).toEqual([]);
  });

  it('is the same from the tree as YAML, whether that holds texts, data or names of files', async () => {
    const [system, sensors, free] = ['system', 'sensors', 'free'].map((name) =>
      JSON.stringify(FILES[`config/${name}.yaml`]),
    );
    const tree = `calibration_config:
  initial_system: ${system}
  sensors: {all: ${sensors}}
  cal_steps:
    a: {free_params: ${free}, use_cov: true, sensors: [arm, eye], output_filename: third}
    2: {free_params: config/free.yaml, use_cov: True, sensors: [arm, eye], output_filename: second}
    '10':
      free_params: {dh_chains: {arm: {dh: [[1, 0, 0, 0]], gearing: [1]}}, transforms: {mount: [1, 0, 0, 0, 0, 1]}}
      use_cov: true
      sensors: [arm, eye]
      output_filename: first\n`;
    const { geometry, steps } = await read();
    expect(await readKinematicConfig(join(written({ ...FILES, 'tree.yaml': tree }), 'tree.yaml'))).toMatchObject({
      geometry,
      steps,
    });
  });

  it('is the same from files saved on Windows', async () => {
    const saved = Object.entries(FILES).map(([path, text], at) => [
      path,
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, at % 2 ? 'utf16le' : 'utf8'),
    ]);
    expect(await read(Object.fromEntries(saved))).toEqual(await read());
  });

  it('finds a package where it is told to, and else says how to tell it', async () => {
    const launch = join(written({ 'steps.launch': FILES['steps.launch'] }), 'steps.launch');
    await expect(readKinematicConfig(launch)).rejects.toThrow('--package robot=<folder>');
    expect(await readKinematicConfig(launch, { robot: written(FILES) })).toEqual(await read());
  });

  it.each([
    ['config/system.yaml', 'pi/2, 0, 0]', '"exit(1)", 0, 0]', /system\.yaml: transforms\.mount\.3 is "exit\(1\)"/],
    ['config/system.yaml', 'pi/2, 0, 0]', '0]', /system\.yaml: transforms\.mount must hold six numbers/],
    ['config/system.yaml', 'spacing_x', 'spacng_x', /spacing_x is missing; is "spacng_x" a misspelling/],
    ['config/system.yaml', 'gearing: [1]', 'gearing: [1, 1]', /arm has 1 joints?, but its gearing has 2/],
    ['config/sensors.yaml', '[mount]', '[muont]', /"muont", which is not defined\. Did you mean mount\?/],
    ['steps.launch', '"first"', '"../first"', /step "10": output_filename must be a plain file name/],
    ['steps.launch', '</launch>', '', /steps\.launch: /],
  ] as const)('refuses %s with %s as %s', async (path, from, to, message) => {
    const error = await planned(changed(path, from, to)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it.each([
    ['config/free.yaml', 'mount', 'mont', /"mont".*free\.yaml.* Did you mean mount\?/],
    [
      'config/free.yaml',
      'gearing: [1]',
      'gearing: [1, 0]',
      /arm\.gearing has 2 flags in free\.yaml, but takes 1\. Remove 1/,
    ],
    ['config/free.yaml', '0, 0, 0, 0, 1]', '0]', /mount has 2 flags.* Add 4/],
    ['config/system.yaml', '[.1,', '[1/2,', /"1\/2", which is read as 0\.5/],
    ['config/system.yaml', 'cx_shift', 'cx_shfit', /"cx_shfit".* Did you mean cx_shift\?/],
    ['steps.launch', 'eye]', 'eyes]', /"eyes".* Did you mean eye\?/],
  ] as const)('warns of %s with %s as %s', async (path, from, to, message) => {
    const warnings = (await planned(changed(path, from, to))).findings.filter(({ severity }) => severity === 'warning');
    expect(warnings.map((each) => `${each.message} ${each.advice}`)).toEqual([expect.stringMatching(message)]);
  });
});
