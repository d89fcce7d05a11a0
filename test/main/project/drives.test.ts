import { execFile, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { bundled } from '../../support/bundled.js';
import { temporaryFolders } from '../../support/folders';

const RECORDING = join(import.meta.dirname, '../../fixtures/format-1.boresight/captures/0001-align.mcap');
const UNSHARE = ['--map-root-user', '--mount'];
const INTACT = {
  robotName: 'robot',
  results: ['0001-align'],
  current: '0001-align',
  warnings: [],
  drive: ['robot.boresight'],
};
const canMount = spawnSync('unshare', [...UNSHARE, 'true']).status === 0;
const newFolder = temporaryFolders();

describe.skipIf(!canMount && !process.env.CI)('a project on a drive (needs Linux with user namespaces)', () => {
  let script: string;
  beforeAll(async () => void (script = await bundled(join(import.meta.dirname, 'on-a-drive.ts'))));

  async function attempts(scenario: string) {
    const words = [...UNSHARE, process.execPath, script, scenario, newFolder(), RECORDING];
    return JSON.parse((await promisify(execFile)('unshare', words)).stdout);
  }

  it('that is full says so, and goes on once there is room', async () => {
    expect(await attempts('full')).toEqual({
      exported: 'InputError: Cannot write /drive/bundle.zip: the disk is full',
      captured: 'InputError: /drive/robot.boresight: the disk is full',
      renamed: 'InputError: Cannot write /drive/robot.boresight/project.json: the disk is full',
      solved: expect.stringMatching(/^InputError: Cannot write .*align.json: the disk is full$/),
      later: 'done',
      after: INTACT,
    });
  });

  it('that is read-only says so, and can be viewed and exported', async () => {
    const refusal = 'Cannot write /drive/robot.boresight: the drive is read-only';
    expect(await attempts('readOnly')).toEqual({
      opened: `InputError: ${refusal}`,
      warned: expect.stringContaining(refusal),
      renamed: `InputError: ${refusal}. The project is open for viewing and export only.`,
      exported: 'done',
      after: INTACT,
    });
  });

  it('that is removed says so, writes nothing in its place, and goes on once it is back', async () => {
    const refusal = expect.stringMatching(/^InputError: \/drive\/robot.boresight is gone.*plug it in/);
    expect(await attempts('removed')).toEqual({
      captured: refusal,
      saved: refusal,
      leftBehind: [],
      later: 'done',
      after: INTACT,
    });
  });
});
