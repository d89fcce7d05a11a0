// `npm start`: sets up a fresh clone and opens the workstation, or runs its demo in the terminal.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, canSandbox, hasDisplay, install, officialElectron, root, run, say } from './setup.js';

function demoInTerminal(reason) {
  say(`${reason}, so the window cannot open. Running its demo calibration in the terminal instead.`);
  const folder = mkdtempSync(join(tmpdir(), 'boresight-'));
  const succeeded = run(process.execPath, [join(root, 'bin', 'boresight.js'), 'demo', join(folder, 'demo.boresight')]);
  rmSync(folder, { recursive: true });
  say('that project was temporary. To keep one, run: node bin/boresight.js demo demo.boresight');
  return succeeded;
}

function start() {
  if (!hasDisplay()) return demoInTerminal('there is no display');
  say('looking for Electron, which is downloaded on first use');
  const electron = officialElectron();
  if (!electron) return demoInTerminal('Electron could not be downloaded');
  const flags = canSandbox(electron) ? [] : ['--no-sandbox'];
  if (flags.length) say("this user cannot use Chromium's sandbox, so the window runs without it.");
  // Editors built on Electron set this in their terminals, and it would turn ours into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  if (!run(electron, ['--version', ...flags], { env, stdio: ['ignore', 'ignore', 'inherit'] })) {
    return demoInTerminal('Electron does not start on this system');
  }
  return run(electron, ['.', ...flags, ...process.argv.slice(2)], { env });
}

install();
build();
process.exitCode = start() ? 0 : 1;
