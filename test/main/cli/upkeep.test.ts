import { appendFileSync, cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeMcap } from '../../../src/main/formats/mcap/writer';
import { Project } from '../../../src/main/project/project';
import { fromXyzRpy } from '../../../src/shared/pose';
import { DEGREE } from '../../../src/shared/vector';
import { filesIn, writeZip } from '../../support/bundles';
import { boresight, boresightJson } from '../../support/cli';
import { COARSE, sourceAt } from '../../support/drift-trials';
import { temporaryFolders } from '../../support/folders';
import { acceptAlignment, LEFT, madeUpResult, RIGHT } from '../../support/results';

const newFolder = temporaryFolders();

async function recordingOf(visit) {
  const [source, path] = [sourceAt(5, visit, COARSE, 1), join(newFolder(), 'run.mcap')];
  await writeMcap(path, source.topics, source.messages({ topics: source.topics.map(({ name }) => name) }), {});
  return path;
}

async function failing(...args: string[]) {
  const { status, stdout } = await boresight(...args, '--json');
  expect(status).toBe(1);
  return JSON.parse(stdout);
}

describe('a calibrated project', () => {
  const project = join(newFolder(), 'robot-5.boresight');
  const copy = () => {
    const folder = join(newFolder(), 'copy.boresight');
    cpSync(project, folder, { recursive: true });
    return folder;
  };
  beforeAll(async () => {
    await (await Project.create(project, 'robot-5')).close();
    await boresightJson(
      'align',
      await recordingOf({ place: 1 }),
      '--project',
      project,
      '--accept',
      '--set',
      'maxRangeM=30',
      '--initial',
      'tf',
    );
    await boresightJson('floor', '--project', project, '--capture', '0001-align', '--accept');
  });

  it('is checked against a recording, and fails once a lidar is knocked', async () => {
    expect(await boresightJson('check', project, await recordingOf({ place: 2 }))).toMatchObject({
      verdict: 'good',
      state: 'calibrated',
    });
    const knocked = await recordingOf({ place: 2, knock: { part: 'right', rotation: [0.3 * DEGREE, 0, 0] } });
    const { status, stdout } = await boresight('check', project, knocked);
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/lidar_right_link has moved by 0\.(29|30)\d°.* \d+ sigma/),
    ]);
  });

  it('is solved again to the same numbers, or to new ones that can be kept, compared and rolled back', async () => {
    const same = await boresightJson('solve', project);
    expect(same).toMatchObject({ verdict: 'good', projects: [{ results: [{ status: 'same' }, { status: 'same' }] }] });

    const folder = copy();
    const changed = await boresightJson('solve', folder, '--result', '0002-align', '--set', 'maxScans=6', '--keep');
    expect(changed.projects[0].results).toMatchObject([
      { status: 'close', keptAs: '0004-align', notes: [expect.stringMatching(/maxScans is now 6/)] },
    ]);
    const { calibrations } = await boresightJson('history', folder);
    expect(calibrations[0].results).toMatchObject([{ accepted: true }, { id: '0004-align', accepted: false }]);
    const { changes } = await boresightJson('history', folder, '0002-align', '0004-align');
    expect(changes).toEqual(changed.projects[0].results[0].changes);
    expect(calibrations[0].series.map(({ points }) => points[1].change)).toEqual(changes.map(({ change }) => change));
  });

  it('is not solved from a capture that has changed', async () => {
    const folder = copy();
    appendFileSync(join(folder, 'captures/0001-align.mcap'), '\0');
    const [{ status, message }] = (await failing('solve', folder)).projects[0].results;
    expect([status, message]).toEqual(['unreadable', expect.stringMatching(/0001-align.mcap has changed/)]);
  });

  it("is exported, verified and imported, but not into another robot's project unasked", async () => {
    const [zip, imported, other] = ['bundle.zip', 'new.boresight', 'other.boresight'].map((name) =>
      join(newFolder(), name),
    );
    await boresightJson('export', project, '--out', zip);
    expect(await boresightJson('verify', zip)).toMatchObject({ verdict: 'good', robot: 'robot-5', problems: [] });
    expect(await boresightJson('project', 'import', imported, zip)).toMatchObject({
      robot: 'robot-5',
      results: [{}, {}],
    });
    await (await Project.create(other, 'robot-6')).close();
    expect(await boresight('project', 'import', other, zip)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--allow-other-robot'),
    });

    writeZip(zip, { ...filesIn(zip), 'robot/calibrated.urdf': undefined });
    expect((await failing('verify', zip)).problems).toEqual([{ path: 'robot/calibrated.urdf', problem: 'missing' }]);
    expect((await boresight('project', 'import', `${imported}-2`, zip)).status).toBe(2);
    expect(existsSync(`${imported}-2`)).toBe(false);
  });

  it('lends a new robot its description and choices, and nothing that was measured', async () => {
    const model = await Project.open(copy());
    const mesh = join(model.folder, 'project.json');
    await model.setUrdf('<robot name="r"><link name="a"/></robot>', new Map([['meshes/a.stl', mesh]]));
    await model.choose('align', { setup: { topics: ['/a', '/b'], poses: { '/b': Array(16).fill(0) } } });
    await model.close();
    const folder = join(newFolder(), 'robot-6.boresight');
    const made = await boresightJson('project', 'new', folder, '--from', model.folder);
    expect(made).toMatchObject({ robotName: 'robot-6', hasUrdf: true, captures: [] });
    expect(made.calibrations.align).toEqual({
      setup: { topics: ['/a', '/b'], guess: 'tf' },
      settings: { maxRangeM: 30 },
      results: [],
    });
    expect(existsSync(join(folder, 'robot/meshes/a.stl'))).toBe(true);
  });
});

it('fleet marks the robot that stands out in a folder of projects, and writes a CSV', async () => {
  const folder = newFolder();
  for (const [index, yawDeg] of [0.1, -0.1, 4, 0].entries()) {
    const project = await Project.create(join(folder, `robot-${index}.boresight`), `robot-${index}`);
    await acceptAlignment(
      project,
      madeUpResult('align', LEFT, RIGHT, fromXyzRpy([0, 0.2, 0], [0, 0, yawDeg * DEGREE])),
    );
    await project.close();
  }
  const csv = join(folder, 'fleet.csv');
  expect(await boresightJson('fleet', folder, '--csv', csv)).toMatchObject({ verdict: 'weak', standsOut: ['robot-2'] });
  expect(readFileSync(csv, 'utf8').match(/,(yes|no),/g)).toEqual([',no,', ',no,', ',yes,', ',no,']);
  expect(await boresight('fleet', folder, join(folder, 'typo'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('typo'),
  });
});
