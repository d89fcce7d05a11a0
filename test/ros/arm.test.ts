import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseUrdf } from '../../src/main/robot/urdf';
import { createArm } from '../../src/main/sources/simulator/arm/arm';
import { toolError } from '../../src/main/sources/simulator/arm/judge';
import { boresight, boresightJson } from '../support/cli';
import { scratchFolder } from '../support/recordings';
import { lacksRos } from '../support/ros';
import { newWorld } from './world';

describe.skipIf(lacksRos('Samples from a live arm'))('a live arm', () => {
  it('moves only once confirmed, and gives samples that calibrate it', async () => {
    const [world, folder] = [newWorld(), scratchFolder()];
    const [samples, urdf] = ['samples.mcap', 'calibrated.urdf'].map((name) => join(folder, name));
    await world.command(['simulate', '--robot', 'arm', '--speed', '30'], /simulated arm/);
    const collect = ['collect', ...world.flags, '--visit', '9', '--set', 'stillS=0.2', '--out', samples];

    const unconfirmed = await boresight(...collect, '--json');
    expect(JSON.parse(unconfirmed.stdout)).toMatchObject({
      samples: 1,
      stopped: expect.stringContaining('only after you confirm'),
    });
    const { stdout, stderr } = await boresight(...collect, '--yes', '--json');
    expect(JSON.parse(stdout), stderr).toMatchObject({ samples: 10 });
    expect(await boresightJson('kinematic', samples, '--out', urdf)).toMatchObject({
      verdict: 'good',
      simulated: true,
    });
    expect(toolError(createArm({ seed: 1 }), parseUrdf(readFileSync(urdf, 'utf8'), urdf)).distanceM).toBeLessThan(
      0.001,
    );
  }, 300_000);
});
