import { strFromU8, unzipSync } from 'fflate';
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { Project } from '../../../src/main/project/project';
import { replaceFiles } from '../../../src/main/project/replace-files';
import { importRobotFiles } from '../../../src/main/workflows/compare';
import { exportProject } from '../../../src/main/workflows/export';
import { compose, fromXyzRpy, invert, toRows } from '../../../src/shared/pose';
import { contentsOf, temporaryFolders } from '../../support/folders';
import { loadWithPyYaml } from '../../support/pyyaml';
import { acceptAlignment, acceptFloor, LEFT, madeUpResult, RIGHT, T_LEFT_RIGHT } from '../../support/results';

const DUAL = 'calibration_dual_lidar/dual_lidar_calibration.yaml';
const VALUES = 'stretch_calibration_values.yaml';
const FIXTURES = join(import.meta.dirname, '../../fixtures/stretch');
const newFolder = temporaryFolders();
const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 9));

let project: Project;
beforeEach(async () => {
  project = await Project.create(newFolder(), 'stretch-se4-4010');
});
afterEach(() => project.close());

async function bundle(options = {}) {
  const path = join(newFolder(), 'bundle.zip');
  await exportProject(project, { kind: 'bundle', path }, options);
  return Object.fromEntries(
    Object.entries(unzipSync(readFileSync(path))).map(([name, bytes]) => [name, strFromU8(bytes)]),
  );
}

function fleetFolder() {
  const folder = newFolder();
  cpSync(join(FIXTURES, 'dual_lidar_calibration.yaml'), join(folder, DUAL));
  writeFileSync(join(folder, VALUES), "version: '2.0'\njoint_calibration:\n  wrist_joint: {data: {xyz: 0 0 1}}\n");
  return folder;
}

function originOf({ data }) {
  const [xyz, rpy] = [data.xyz, data.rpy].map((text) => text.split(' ').map(Number));
  return fromXyzRpy(xyz, rpy);
}

describe('a bundle', () => {
  it.each([
    ['left', {}],
    ['right', madeUpResult('align', RIGHT, LEFT, invert(T_LEFT_RIGHT))],
  ])('holds what the robot expects, with the %s lidar as the target', async (_, alignment) => {
    await acceptAlignment(project, alignment);
    await acceptFloor(project);
    const files = await bundle();
    const dual = loadWithPyYaml(files[DUAL]);
    const joints = loadWithPyYaml(files[VALUES]).joint_calibration;
    const floor = dual.floor_to_base_link_transform.data;
    const { normal, distance } = dual.floor_model_params.data;

    expect(dual.right_to_left_transform.data.flat()).toEqual(near(T_LEFT_RIGHT));
    expect(distance).toBe(-0.0133);
    expect(floor[2]).toEqual([...normal, -distance]);
    expect([floor[0][3], floor[1][3], floor[1][0]]).toEqual([0, 0, 0]);
    expect(originOf(joints.base_ref)).toEqual(near(floor.flat()));
    expect(joints.lidar_left_joint.data).toMatchObject({ xyz: '0.131744 0.222414 -0.058328', parent: 'head_link' });
    expect(compose(invert(originOf(joints.lidar_left_joint)), originOf(joints.lidar_right_joint))).toEqual(
      near(T_LEFT_RIGHT),
    );
  });

  it('leaves the left lidar where the robot had it', async () => {
    const mount = { parent: 'head_link', matrix: toRows(fromXyzRpy([0.1, 0.2, 0.3], [0, 0, 0])) };
    await acceptAlignment(project, {
      sensors: [
        { topic: '/l', frame: LEFT, mount },
        { topic: '/r', frame: RIGHT },
      ],
    });
    expect(loadWithPyYaml((await bundle())[VALUES]).joint_calibration.lidar_left_joint.data.xyz).toBe('0.1 0.2 0.3');
  });

  it('lists each file with its hash, and what each result rests on', async () => {
    const align = await acceptAlignment(project, { simulated: true });
    await acceptFloor(project, { verdict: 'weak' });
    const { 'manifest.json': manifest, ...files } = await bundle();
    const hashOf = (text: string) => createHash('sha256').update(text).digest('hex');
    expect(JSON.parse(manifest)).toMatchObject({
      formatVersion: 1,
      robot: { name: 'stretch-se4-4010' },
      simulated: true,
      results: [{ id: align.id }, { verdict: 'weak', stale: false, restsOn: { align: align.id } }],
      files: Object.entries(files).map(([path, text]) => ({ path, sha256: hashOf(text) })),
    });
  });

  it('has no Stretch files for another robot', async () => {
    const sensors = ['top', 'side'].map((frame) => ({ topic: `/${frame}`, frame }));
    await acceptAlignment(project, madeUpResult('align', 'top', 'side', T_LEFT_RIGHT, { sensors }));
    await acceptFloor(project, { sensors });
    expect(Object.keys(await bundle()).filter((path) => path.endsWith('.yaml'))).toEqual([]);
    await expect(exportProject(project, { kind: 'fleet', folder: newFolder() })).rejects.toThrow(/bundle instead/);
  });

  it('needs an accepted result, and insistence on a stale one', async () => {
    await expect(bundle()).rejects.toThrow(/no accepted result/);
    await acceptFloor(project);
    await acceptAlignment(project);
    await expect(bundle()).rejects.toThrow(/stale/);
    expect(JSON.parse((await bundle({ allowStale: true }))['manifest.json']).results[1].stale).toBe(true);
  });
});

describe('a fleet folder', () => {
  beforeEach(() => acceptAlignment(project).then(() => undefined));

  it('keeps its other entries and a backup of each file', async () => {
    const folder = fleetFolder();
    const before = contentsOf(folder);
    const { backups, notes } = await exportProject(project, { kind: 'fleet', folder });
    const after = contentsOf(folder);
    expect(backups.map((path) => readFileSync(path, 'utf8'))).toEqual([before[DUAL], before[VALUES]]);
    expect(backups[0]).toMatch(/dual_lidar_calibration_backup_\d{10}\.yaml$/);
    expect(loadWithPyYaml(after[DUAL]).floor_model_params).toEqual(loadWithPyYaml(before[DUAL]).floor_model_params);
    expect(Object.keys(loadWithPyYaml(after[VALUES]).joint_calibration)).toContain('wrist_joint');
    expect(notes.join()).toMatch(/measured before this alignment/);
  });

  it('is left as it was when one file cannot be parsed', async () => {
    const folder = fleetFolder();
    writeFileSync(join(folder, VALUES), 'version: [');
    const before = contentsOf(folder);
    await expect(exportProject(project, { kind: 'fleet', folder })).rejects.toThrow(`${VALUES}: is not valid YAML`);
    expect(contentsOf(folder)).toEqual(before);
  });

  it('gets its first file back when the second cannot be written', async () => {
    const folder = fleetFolder();
    const before = contentsOf(folder);
    const files = [DUAL, `${VALUES}/below-a-file`].map((path) => ({ path: join(folder, path), text: 'new' }));
    await expect(replaceFiles(files)).rejects.toThrow(/Cannot write/);
    expect(contentsOf(folder)).toEqual(before);
  });

  it('must exist, and takes simulated results only on insistence', async () => {
    await expect(exportProject(project, { kind: 'fleet', folder: join(newFolder(), 'typo') })).rejects.toThrow(
      /not exist/,
    );
    await acceptAlignment(project, { simulated: true });
    const target = { kind: 'fleet', folder: newFolder() } as const;
    await expect(exportProject(project, target)).rejects.toThrow(/simulated/);
    expect((await exportProject(project, target, { allowSimulated: true })).written).toHaveLength(2);
  });
});

describe('imported files', () => {
  it('are compared with the accepted results, and their other entries reach the bundle', async () => {
    await acceptAlignment(project);
    const { comparisons } = await importRobotFiles(project, [fleetFolder()]);
    expect(comparisons.map(({ entry, difference }) => [entry, difference?.distanceM])).toEqual([
      ['right_to_left_transform', expect.closeTo(0.0000453, 6)],
      ['floor_to_base_link_transform', undefined],
    ]);
    expect(loadWithPyYaml((await bundle())[VALUES]).joint_calibration).toHaveProperty('wrist_joint');
  });

  it('are all refused if one is of another kind', async () => {
    const other = join(newFolder(), 'other.yaml');
    writeFileSync(other, 'camera: 1');
    await expect(importRobotFiles(project, [join(FIXTURES, VALUES), other])).rejects.toThrow(
      /other.yaml cannot be used/,
    );
    expect(await project.readImported(VALUES)).toBeUndefined();
  });
});
