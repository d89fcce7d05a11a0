import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { stereoCameras } from '../../src/main/sources/simulator/stereo-camera';
import { boresightJson } from '../support/cli';
import { temporaryFolders } from '../support/folders';
import { lacksRos } from '../support/ros';
import { newWorld } from './world';

const newFolder = temporaryFolders();

describe.skipIf(lacksRos('A live camera'))('camera --live', () => {
  it('takes an image at each pause of the board, keeps them, and solves', async () => {
    const [world, images] = [newWorld(), join(newFolder(), 'images.mcap')];
    await world.simulate('--robot', 'stereo-camera', '--speed', '2');
    const flags = ['--board', '9x6', '--square', '0.025', '--topic', '/left/image_raw', '--views', '5'];
    const result = await boresightJson('camera', '--live', '--record', images, ...flags, ...world.flags);
    expect(result).toMatchObject({ simulated: true, metrics: { images: 5, views: 5 } });
    expect(Math.abs(result.intrinsics.fx / stereoCameras(1)[0].camera.fx - 1)).toBeLessThan(0.01);
    expect((await boresightJson('info', images)).topics).toMatchObject([{ name: '/left/image_raw', count: 5 }]);
  });
});
