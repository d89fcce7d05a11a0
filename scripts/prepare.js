// npm runs this before it packs the package, which it also does to install it from git, and after installing in a clone.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build, fail, install, root } from './setup.js';

const { INIT_CWD, npm_command, npm_config_global } = process.env;
const isClone = INIT_CWD === root && ['ci', 'install'].includes(npm_command) && npm_config_global !== 'true';
// npm sets this while it installs the packages of a git dependency, and prepares it again afterwards.
const isEarly = process.env._PACOTE_NO_PREPARE_ !== undefined;
if (isEarly && npm_config_global === 'true') {
  fail(
    'npm cannot build a global package from git. Run "npm pack" with the same URL, and install the file that it makes.',
  );
}
if (!isClone && !isEarly) {
  if (!existsSync(join(root, 'node_modules', 'electron-vite'))) install();
  build();
}
