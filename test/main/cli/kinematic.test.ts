import { parse as parseDefinition } from '@foxglove/rosmsg';
import { MessageReader, MessageWriter } from '@foxglove/rosmsg-serialization';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readKinematicConfig } from '../../../src/main/formats/kinematic/config';
import { isMeasurementTopic } from '../../../src/main/formats/kinematic/measurement';
import { linkPoses } from '../../../src/main/robot/kinematics';
import { parseUrdf } from '../../../src/main/robot/urdf';
import { openRecording } from '../../../src/main/sources/recording/open';
import { compose, invert, transformPoint } from '../../../src/shared/pose';
import { poseAt } from '../../../src/main/numerics/bundle/path';
import { writeRos1Bag } from '../../support/bag-writers';
import { boresight, boresightJson } from '../../support/cli';
import { dataPath, lacksData } from '../../support/data';
import { temporaryFolders } from '../../support/folders';
import { solveWith } from '../../support/kinematic-trials';
import { compareOnFolds, loadPr2, PR2_BAG, pr2Launch } from '../../support/pr2';
import { loadWithPyYaml } from '../../support/pyyaml';

const folder = temporaryFolders();
const SLOW_MS = 300_000;

const head = (laser: number, ...px: number[]) => ({
  tilt_laser: laser / 1000,
  ...Object.fromEntries(
    ['narrow_left', 'narrow_right', 'wide_left', 'wide_right'].map((id, at) => [`${id}_rect`, px[at]]),
  ),
});
/** The original estimator's RMS after each step, from the data set's SOURCE.md. */
const ORIGINAL = {
  head_laser_0: { tilt_laser: 6.071e-3, left_arm_chain: 2.074e-3, right_arm_chain: 1.624e-3 },
  head_laser_1: head(13.87, 0.397, 0.383, 0.391, 0.416),
  head_laser_2: head(13.987, 0.389, 0.375, 0.376, 0.399),
  head_laser_3: head(14.245, 0.41, 0.382, 0.391, 0.42),
  head_laser_calibrated: { ...head(15.08, 0.379, 0.338, 0.395, 0.409), prosilica_rect: 1.168, kinect_head: 0.45 },
  system_calibrated: {
    ...head(14.356, 0.629, 0.605, 0.496, 0.531),
    ...{ left_arm_chain: 6.091e-3, right_arm_chain: 6.103e-3, forearm_left_rect: 2.677, forearm_right_rect: 1.691 },
  },
};

function expectWithin(share: number, actual: Record<string, number>, expected: Record<string, number>) {
  expect(Object.keys(actual).sort()).toEqual(Object.keys(expected).sort());
  for (const id in expected) expect(Math.abs(actual[id] / expected[id] - 1), id).toBeLessThan(share);
}

const layoutOf = (value: unknown) => JSON.stringify(value, (_, each) => (typeof each === 'number' ? 0 : each));

/** The same samples as before 2012, when image points were two float32, and with no description of the robot. */
async function writeDhEraBag(path: string) {
  const source = await openRecording(PR2_BAG);
  const topic = source.topics.find(isMeasurementTopic)!;
  const modern = topic.definition!.text;
  const definition = `${modern.replaceAll('geometry_msgs/Point[] image_points', 'calibration_msgs/ImagePoint[] image_points')}
${'='.repeat(80)}\nMSG: calibration_msgs/ImagePoint\nfloat32 x\nfloat32 y\n`;
  expect(definition).toContain('ImagePoint[]');
  const [reader, writer] = [new MessageReader(parseDefinition(modern)), new MessageWriter(parseDefinition(definition))];
  const messages: object[] = [];
  for await (const { data, logTimeNs } of source.messages({ topics: [topic.name] }))
    messages.push({ topic: 'robot_measurement', logTimeNs, data: writer.writeMessage(reader.readMessage(data)) });
  await source.close();
  writeRos1Bag(
    path,
    [{ name: 'robot_measurement', type: 'calibration_msgs/RobotMeasurement', ros1Definition: definition }],
    messages,
  );
}

describe.skipIf(lacksData('The kinematic command'))('the PR2 bag', { timeout: SLOW_MS }, () => {
  const out = folder();
  const text = (name: string) => readFileSync(join(out, name), 'utf8');
  const reference = (name: string) => readFileSync(dataPath('kinematic/pr2-bag', name), 'utf8');
  let plain: Awaited<ReturnType<typeof boresightJson>>;
  beforeAll(async () => {
    plain = await boresightJson(
      'kinematic',
      PR2_BAG,
      '--config',
      pr2Launch('dh'),
      '--plain',
      '--out',
      out,
      '--validate',
      PR2_BAG,
    );
  }, SLOW_MS);

  it("gives the original's RMS in each stock step with --plain", () => {
    expect(plain.metrics.steps.map(({ output }) => output)).toEqual(Object.keys(ORIGINAL));
    expect(plain.metrics.steps.map(({ rows }) => rows)).toEqual([3198, 5266, 5266, 5266, 6890, 8126]);
    for (const { output, rms } of plain.metrics.steps) expectWithin(0.05, rms, ORIGINAL[output]);
    expect(plain.metrics.rms).toMatchObject(plain.metrics.steps[5].rms);
  });

  it('names what the original passed over', () => {
    expect(plain.verdict).toBe('weak');
    expect(plain.metrics.steps[1].undetermined).toEqual(['right_arm_chain.6.theta', 'left_arm_chain.6.theta']);
    expect(plain.parameters).toContainEqual(
      expect.objectContaining({ name: 'kinect_torso_rgb_frame_joint.x', sigma: null }),
    );
  });

  it('validates with all sensors', () => {
    const { validationRms, rms } = plain.metrics;
    expect(Object.keys(validationRms)).toHaveLength(11);
    expect(validationRms.left_arm_chain / rms.left_arm_chain).toBeCloseTo(1, 1);
  });

  it("writes the original's layouts, as Python reads them", () => {
    for (const name of ['system_calibrated.yaml', 'system_calibrated_poses.yaml'])
      expect(layoutOf(loadWithPyYaml(text(name)))).toBe(layoutOf(loadWithPyYaml(reference(`reference/${name}`))));
    const matrices = Object.keys(ORIGINAL).map((stem) => text(`${stem}_cov.txt`).trimEnd().split('\n'));
    expect(matrices.map((rows) => rows.length)).toEqual([276, 279, 281, 284, 282, 306]);
    const cells = matrices[0].map((row) => row.trim().split(/ +/).map(Number));
    expect(cells).toEqual(cells.map((_, column) => cells.map((row) => row[column])));
    // Sample 0's x, unweighted: one for each of the 42 corners that the laser saw.
    expect(cells[12][12]).toBe(42);
    expect(matrices[5][0]).toMatch(/^(?: *-?\d+\.\d{3} ){305} *-?\d+\.\d{3}$/);
  });

  it('changes only numbers of origins in the URDF', () => {
    const [before, after] = [reference('pr2.urdf'), text('robot_calibrated.urdf')].map((urdf) => urdf.split('\n'));
    expect(after).toHaveLength(before.length);
    const changed = [...after.keys()].filter((at) => after[at] !== before[at]);
    const words = (line: string) => line.replace(/-?[\d.]+(e-?\d+)?/g, '0');
    expect(changed).toHaveLength(plain.metrics.urdf.changedJoints.length);
    for (const at of changed) expect(words(after[at])).toBe(words(before[at]));
    expect(plain.metrics.urdf.notHeld).toContain('wide_right_rect.baseline_shift');
  });

  it('writes a URDF and camera files through which the solved boards fall on the measured pixels', async () => {
    const robot = parseUrdf(text('robot_calibrated.urdf'), 'calibrated');
    const [{ samples }, boards] = [await loadPr2('dh'), loadWithPyYaml(text('system_calibrated_poses.yaml'))];
    const frames = { wide_right_rect: 'wide_stereo_optical_frame', forearm_right_rect: 'r_forearm_cam_optical_frame' };
    for (const [id, frame] of Object.entries(frames)) {
      const P = loadWithPyYaml(text(`cameras/${id}.yaml`)).projection_matrix.data;
      const squares = samples.flatMap(({ cameras, chains, board }, index) => {
        const joints = chains.flatMap(({ names, positions }) => names.map((name, at) => [name, positions[at]]));
        const poses = linkPoses(robot, Object.fromEntries(joints));
        const T_camera_board = compose(
          invert(poses.get(frame)!),
          poses.get('torso_lift_link')!,
          poseAt(boards[index], 0),
        );
        const [columns, spacing] = board === 'small_cb_4x5' ? [4, 0.0245] : [7, 0.108];
        return (cameras.find((camera) => camera.id === id)?.points ?? []).map(([u, v], n) => {
          const [x, y, z] = transformPoint(T_camera_board, [
            (n % columns) * spacing,
            Math.floor(n / columns) * spacing,
            0,
          ]);
          return ((P[0] * x + P[3]) / z + P[2] - u) ** 2 + ((P[5] * y) / z + P[6] - v) ** 2;
        });
      });
      expect(Math.sqrt(squares.reduce((a, b) => a + b) / squares.length), id).toBeCloseTo(plain.metrics.rms[id], 4);
    }
  });

  it('writes a system and poses from which a later run starts where this one ended', async () => {
    const sensors = Object.keys(ORIGINAL.system_calibrated);
    const tree = {
      initial_system: 'system_calibrated.yaml',
      initial_poses: 'system_calibrated_poses.yaml',
      sensors: { all: dataPath('kinematic/pr2-dh-config/config_pr2_beta/sensors.yaml') },
      cal_steps: { again: { free_params: {}, use_cov: true, sensors } },
    };
    writeFileSync(join(out, 'again.yaml'), JSON.stringify(tree));
    const data = { ...(await loadPr2('dh')), config: await readKinematicConfig(join(out, 'again.yaml')) };
    expectWithin(0.02, solveWith(data, { plain: true }).stages[0].rms, plain.metrics.steps[5].rms);
  });

  it('reads a bag of the DH era', async () => {
    const bag = join(folder(), 'old.bag');
    await writeDhEraBag(bag);
    const { metrics, findings } = await boresightJson('kinematic', bag, '--config', pr2Launch('dh'), '--plain');
    expectWithin(0.001, metrics.rms, plain.metrics.rms);
    expect(findings).toContainEqual(expect.objectContaining({ code: 'no-urdf', severity: 'note' }));
  });

  it('runs the URDF-era configuration, reports its mistakes with suggestions, and exports files that read back', async () => {
    const [project, bundle] = ['pr2.boresight', 'bundle.zip'].map((name) => join(folder(), name));
    await boresightJson('project', 'new', project);
    const { metrics, findings } = await boresightJson(
      'kinematic',
      PR2_BAG,
      '--config',
      pr2Launch('urdf'),
      '--set',
      'folds=2',
      '--project',
      project,
      '--accept',
    );
    const said = findings.map(({ message, advice }) => `${message} ${advice}`).join('\n');
    expect(said).toMatch(/"r_eblow_flex_joint".*Did you mean r_elbow_flex_joint\?/);
    expect(said).toMatch(/right_arm_chain\.gearing has 8 flags.*but takes 7/);
    expect(metrics.rms.narrow_left_rect).toBeLessThan(ORIGINAL.system_calibrated.narrow_left_rect);
    expect(metrics.crossValidationRms.narrow_left_rect).toBeGreaterThan(metrics.rms.narrow_left_rect);
    expect(metrics.urdf.reloadError).toBeLessThan(1e-8);
    await boresightJson('export', project, '--out', bundle);
    expect((await boresight('verify', bundle)).status).toBe(0);
  });

  it('predicts left-out samples better by default than with --plain', async () => {
    expect(compareOnFolds(await loadPr2('dh')).ratio).toBeLessThan(0.8);
  });

  it('fails and writes nothing when no sample is left', async () => {
    const [target, all] = [join(folder(), 'out'), [...Array(44).keys()].join()];
    const { status, stdout } = await boresight(
      'kinematic',
      PR2_BAG,
      '--config',
      pr2Launch('dh'),
      '--exclude',
      all,
      '--out',
      target,
    );
    expect([status, existsSync(target)]).toEqual([1, false]);
    expect(stdout).toContain('None of the 44 samples can be used');
  });

  it('refuses a recording that holds no samples', async () => {
    const other = dataPath('bags/repacked-three-lidars/zstd.mcap');
    const { status, stderr } = await boresight('kinematic', other, '--config', pr2Launch('dh'));
    expect(status).toBe(2);
    expect(stderr).toMatch(/zstd\.mcap has no calibration_msgs\/RobotMeasurement topic/);
  });
});
