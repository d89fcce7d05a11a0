// `npm run package`: builds this system's installer into build/packages. Arguments go to electron-builder.
// `--built` packs the existing build. ELECTRON_OVERRIDE_DIST_PATH names an unpacked Electron to use.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, fail, install, root, run } from './setup.js';

const words = process.argv.slice(2).filter((word) => word !== '--built');
if (!process.argv.includes('--built')) {
  install();
  build();
}

const dist = process.env.ELECTRON_OVERRIDE_DIST_PATH;
if (dist) {
  const version = readFileSync(join(dist, 'version'), 'utf8').trim();
  words.push(`-c.electronDist=${dist}`, `-c.electronVersion=${version}`);
}
const hasDpkg = run('dpkg-deb', ['--version'], { stdio: 'ignore' });
const env = { ...(hasDpkg && { CUSTOM_FPM_PATH: join(root, 'packaging/dpkg-fpm.js') }), ...process.env };
if (!run('npx', ['electron-builder', '--publish=never', ...words], { env })) fail('the package could not be made.');
