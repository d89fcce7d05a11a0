import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { timedJson } from './process';

// Loaded at run time: it finds the project by its own place, which bundling would change.
const { pythonWith } = await import(/* @vite-ignore */ pathToFileURL(resolve('test/tools/environment.js')).href);
const python = pythonWith(['small_gicp', 'numpy', 'mcap'], ['small-gicp==1.0.1', 'numpy', 'mcap']);

// NumPy's own threads would only compete with small_gicp's.
export const askPeer = (request: object) =>
  timedJson(python, [resolve('test/bench/peers/small_gicp_peer.py'), JSON.stringify(request)], {
    OPENBLAS_NUM_THREADS: '1',
  });
