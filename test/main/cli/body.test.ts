import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { SweepRobot } from '../../../src/main/calibrations/body-shape/robot-outline';
import { parseModelFile } from '../../../src/main/formats/body-shape/model-file';
import { loadParts } from '../../../src/main/formats/description/meshes';
import { writeMcap } from '../../../src/main/formats/mcap/writer';
import { createDecoder } from '../../../src/main/formats/ros/codec';
import { Random } from '../../../src/main/numerics/random';
import { surfacePoints } from '../../../src/main/robot/surface';
import { parseUrdf } from '../../../src/main/robot/urdf';
import { openRecording } from '../../../src/main/sources/recording/open';
import { createDemo } from '../../../src/main/sources/simulator/demo';
import { outlineAt } from '../../../src/shared/body-shape/model';
import { distanceOutside } from '../../../src/shared/body-shape/outline';
import { transformPoint } from '../../../src/shared/pose';
import { box } from '../../../src/shared/solid';
import { writeSweepFolder } from '../../support/body';
import { boresight, boresightJson } from '../../support/cli';
import { temporaryFolders } from '../../support/folders';
import { loadWithPyYaml } from '../../support/pyyaml';

const newFolder = temporaryFolders();
const codesOf = ({ findings }) => findings.map(({ code }) => code);

describe('self-filter', () => {
  const folder = newFolder();
  const [recording, bare, out] = ['hexapod.mcap', 'bare.mcap', 'out.mcap'].map((name) => join(folder, name));
  const { source, urdf } = createDemo({ robot: 'hexapod', durationS: 0.3 });
  beforeAll(async () => {
    const record = (path: string, topics = source.topics) =>
      writeMcap(path, topics, source.messages({ topics: topics.map(({ name }) => name) }));
    await record(recording);
    await record(
      bare,
      source.topics.filter(({ name }) => name === '/lidar_points'),
    );
    writeFileSync(join(folder, 'hexapod.urdf'), urdf);
  });

  async function decoded(path: string, name: string) {
    const file = await openRecording(path);
    const decode = createDecoder(file.topics.find((topic) => topic.name === name)!);
    const messages = [];
    for await (const { data } of file.messages({ topics: [name] })) messages.push(decode(new Uint8Array(data)));
    await file.close();
    return messages;
  }

  it('writes the kept points under the same topic, frame, stamps and fields', async () => {
    const { verdict, metrics } = await boresightJson(
      'self-filter',
      recording,
      '--topic',
      '/lidar_points',
      '--out',
      out,
    );
    const [before, after] = [await decoded(recording, '/lidar_points'), await decoded(out, '/lidar_points')];
    const count = (clouds) => clouds.reduce((total, { width }) => total + width, 0);
    expect([verdict, metrics.points, metrics.points - metrics.removed]).toEqual(['good', count(before), count(after)]);
    expect(metrics.removed).toBeGreaterThan(5000);
    expect(after).toMatchObject(before.map(({ header, fields, point_step }) => ({ header, fields, point_step })));
  });

  it('records the box with its three fields', async () => {
    const { metrics } = await boresightJson('self-filter', recording, '--method', 'box', '--out', out);
    const last = (await decoded(out, '/self_filter/box')).at(-1);
    expect(Object.keys(last)).toEqual(['header', 'aabb_min', 'aabb_size']);
    expect([Object.values(last.aabb_min), Object.values(last.aabb_size)]).toEqual([
      metrics.box.aabb_min,
      metrics.box.aabb_size,
    ]);
  });

  it('filters alike from the YAML that a calibration saved', async () => {
    const yaml = join(folder, 'filter.yaml');
    const first = await boresightJson('self-filter', recording, '--calibrate', '--save-config', yaml, '--out', out);
    const second = await boresightJson('self-filter', recording, '--config', yaml, '--out', out);
    expect([first.verdict, second.metrics.removed]).toEqual(['good', first.metrics.removed]);
    expect(readFileSync(yaml, 'utf8')).toMatch(/base_link::contains: 0\.0[23]/);
  });

  it('is weak where the model hides what the sensor sees', async () => {
    const wide = join(folder, 'wide.urdf');
    writeFileSync(wide, urdf.replace('0.48 0.24 0.09', '0.9 0.7 0.09'));
    expect(codesOf(await boresightJson('self-filter', recording, '--urdf', wide, '--out', out))).toEqual([
      'much-shadow',
    ]);
  });

  it('is weak without joint states, and refuses no description and its own input as output', async () => {
    const weak = await boresightJson('self-filter', bare, '--urdf', join(folder, 'hexapod.urdf'), '--out', out);
    expect([weak.verdict, codesOf(weak)[0]]).toEqual(['weak', 'unknown-joints']);
    expect(await boresight('self-filter', bare, '--out', out)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/bare.mcap has no \/robot_description/),
    });
    expect(await boresight('self-filter', bare, '--out', bare)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/recording to be filtered/),
    });
  });
});

describe('body-shape', async () => {
  const urdfPath = join(import.meta.dirname, '../../../resources/robots/stretch4.urdf');
  const description = parseUrdf(readFileSync(urdfPath, 'utf8'), urdfPath);
  const robot = new SweepRobot(description, (await loadParts(description, {}, ['collision'])).parts);
  const poses = [0, 0.15, 0.3, 0.45].flatMap((arm) =>
    [-1, -0.3, 0.4, 1.1].map((wrist_yaw) => ({ lift: 0.6, arm, wrist_yaw })),
  );
  const standing = (pose) => ({ wrist_pitch: 0, wrist_roll: 0, ...pose });
  const surfaces = new Map();
  const pointsOf = (solids) =>
    solids.flatMap(({ shape, pose }) => {
      if (!surfaces.has(shape)) surfaces.set(shape, surfacePoints(shape, 0.03));
      return surfaces.get(shape).flatMap((point) => transformPoint(pose, point));
    });
  const chair = box([0.3, 0.2, 0.8], [1.3, 0.35, 0.4]);
  const gapAt = (outline, pose) =>
    Math.max(...robot.hullAt(standing(pose)).map(([x, y]) => distanceOutside(outline, x, y)));
  const worstGap = (model, stands) =>
    Math.max(...stands.map((pose) => gapAt(outlineAt(model, pose.arm, pose.wrist_yaw), pose)));

  async function fit(sweep: string, ...flags: string[]) {
    const out = join(sweep, 'model.yaml');
    const result = await boresightJson('body-shape', sweep, '--out', out, ...flags);
    return { ...result, text: readFileSync(out, 'utf8'), model: parseModelFile(readFileSync(out, 'utf8'), out) };
  }

  it('rejects a chair, covers a gripper that no lidar saw, and encloses the body between poses', async () => {
    const seen = (pose) =>
      robot.placed(standing(pose)).filter((_, index) => !/gripper|finger/.test(robot.parts[index].link));
    const sweep = writeSweepFolder(
      newFolder(),
      poses,
      (pose) => pointsOf([...seen(pose), chair]),
      (axis) => `joint_${axis}`,
    );
    const result = await fit(sweep, '--urdf', urdfPath, '--nav2', sweep);
    expect([result.verdict, result.metrics.uncoveredM, codesOf(result)]).toEqual([
      'good',
      0,
      expect.arrayContaining(['object-rejected']),
    ]);
    const random = new Random(1);
    const anywhere = Array.from({ length: 200 }, () => ({
      lift: 0.6,
      arm: random.uniform(0, 0.45),
      wrist_yaw: random.uniform(-1, 1.1),
    }));
    expect(worstGap(result.model, anywhere)).toBe(0);
    expect(distanceOutside(outlineAt(result.model, 0.45, 0.4), 1.15, 0.3)).toBeGreaterThan(0.1);

    expect(loadWithPyYaml(result.text).custom_body_shape_model_params).toMatchObject({
      ...result.metrics.model,
      dataset_metadata: { robot_id: 'stretch-se4-4010', tool_id: 'eoa_wrist_dw4_tool_sg4', timestamp: 1773955712.5 },
    });
    const { footprint } = loadWithPyYaml(readFileSync(join(sweep, 'footprint.yaml'), 'utf8')).local_costmap
      .local_costmap.ros__parameters;
    const corners = JSON.parse(footprint);
    const points = anywhere.flatMap((pose) => robot.hullAt(standing(pose)));
    corners.forEach(([x1, y1], i) => {
      const [x2, y2] = corners[(i + 1) % corners.length];
      expect(points.every(([x, y]) => (x2 - x1) * (y - y1) >= (y2 - y1) * (x - x1))).toBe(true);
    });
  });

  it('is weak without a URDF, names missing files, and reports what ellipse_opencv leaves uncovered', async () => {
    const sweep = writeSweepFolder(newFolder(), poses, (pose) => pointsOf(robot.placed(standing(pose))));
    const constant = await fit(sweep, '--shape', 'circle', '--set', 'armDependent=no', '--set', 'yawDependent=no');
    expect([constant.verdict, constant.model.parameters.length, constant.metrics.uncoveredM]).toEqual(['weak', 1, 0]);
    expect(worstGap(constant.model, poses)).toBeLessThan(0.01);
    rmSync(join(sweep, 'sample_0005.npz'));
    const loose = await fit(sweep, '--shape', 'ellipse_opencv');
    expect(codesOf(loose)).toEqual(expect.arrayContaining(['source-warning', 'pose-missing', 'uncovered']));
    expect(loose.metrics.uncoveredM).toBeGreaterThan(0.05);
  });

  it('fails on scans without the body, and writes no model', async () => {
    const sweep = writeSweepFolder(newFolder(), poses.slice(0, 2), () => [1, 0, 0, 2, 0, 0]);
    const { status, stdout } = await boresight(
      'body-shape',
      sweep,
      '--urdf',
      urdfPath,
      '--out',
      join(sweep, 'model.yaml'),
      '--json',
    );
    expect([status, codesOf(JSON.parse(stdout)), existsSync(join(sweep, 'model.yaml'))]).toEqual([
      1,
      ['no-body-returns'],
      false,
    ]);
  });
});
