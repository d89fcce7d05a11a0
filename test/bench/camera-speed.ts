import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dataPath } from '../support/data';
import { timedJson } from './peers/process';

export async function run() {
  // Loaded at run time: it finds the project by its own place, which bundling would change.
  const { pythonWith } = await import(/* @vite-ignore */ pathToFileURL(resolve('test/tools/environment.js')).href);
  const python = pythonWith(['cv2'], ['opencv-python-headless==4.12.0.88']);
  const folder = dataPath('kinematic/opencv-chessboard');
  const photos = readdirSync(folder).flatMap((name) => (/^left\d+/.test(name) ? resolve(folder, name) : []));
  const peer = (finder: string) => timedJson(python, ['test/bench/peers/opencv_peer.py', finder, ...photos]);
  const runs = {
    Boresight: timedJson(process.execPath, [
      'bin/boresight.js',
      'camera',
      ...photos,
      '--board',
      '9x6',
      '--square',
      '0.025',
      '--json',
    ]),
    'OpenCV, cornerSubPix 5': peer('classic'),
    'OpenCV, findChessboardCornersSB': peer('sector'),
  };
  console.table(
    Object.entries(runs).map(([tool, { metrics, intrinsics, seconds }]) => ({
      tool,
      views: metrics.views,
      'RMS, px': metrics.rmsPx.toFixed(3),
      fx: intrinsics.fx.toFixed(1),
      'whole run, s': seconds.toFixed(2),
    })),
  );
}
