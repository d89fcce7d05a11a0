// The Debian package, unpacked on a read-only mount.
import { flipFuses, FuseV1Options, FuseVersion, getCurrentFuseWire } from '@electron/fuses';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, newestResult, type App } from './app';
import { connect, test } from './live';

/** Always the same place, so that the ROS client's copy in the cache is made once. */
const WORK = resolve('build/tests/installed');
const ROOT = join(WORK, 'root é');
const BINARY = join(ROOT, 'opt/Boresight/boresight-desktop');
const READ_ONLY = join(WORK, 'read-only');
const LAUNCHER = join(WORK, 'launcher');
const FUSE_OFF = '0'.charCodeAt(0);
let fuses: Awaited<ReturnType<typeof getCurrentFuseWire>>;

const canMount = spawnSync('unshare', ['--map-root-user', '--mount', 'dpkg-deb', '--version']).status === 0;
test.skip(!canMount && !process.env.CI, 'needs Linux with user namespaces and dpkg');

const run = (command: string, ...words: string[]) => execFileSync(command, words, { encoding: 'utf8' });
const script = (path: string, body: string) => writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
const command = (...words: string[]) => run(READ_ONLY, join(ROOT, 'usr/bin/boresight'), ...words);

test.beforeAll(async () => {
  rmSync(WORK, { recursive: true, force: true });
  mkdirSync(ROOT, { recursive: true });
  const env = {
    ...process.env,
    BORESIGHT_DEB_COMPRESSION: 'none',
    ELECTRON_OVERRIDE_DIST_PATH: dirname(process.env.ELECTRON_EXEC_PATH!),
  };
  execFileSync(process.execPath, ['scripts/package.js', '--built', `-c.directories.output=${WORK}/made`], { env });
  const deb = readdirSync(join(WORK, 'made')).find((name) => name.endsWith('.deb'))!;
  run('dpkg-deb', '--extract', join(WORK, 'made', deb), ROOT);
  // As the package's script does when it is installed.
  symlinkSync(BINARY, join(ROOT, 'usr/bin/boresight-desktop'));

  // The mount also hides the checkout's packages, which Node would find above the app.
  const mounts = `mount --bind -o ro "$0" "$0" && mount -t tmpfs none "$1" && shift && exec "$@"`;
  script(
    READ_ONLY,
    `exec unshare --map-root-user --mount sh -c '${mounts}' "${ROOT}" "${resolve('node_modules')}" "$@"`,
  );
  script(LAUNCHER, `exec "${READ_ONLY}" "${BINARY}" --no-sandbox "$@"`);

  fuses = await getCurrentFuseWire(BINARY);
  // Playwright attaches through the inspector.
  await flipFuses(BINARY, { version: FuseVersion.V1, [FuseV1Options.EnableNodeCliInspectArguments]: true });
});
test.afterAll(() => rmSync(WORK, { recursive: true, force: true }));
test.use({ installed: LAUNCHER });

async function calibrate(app: App, tab: string) {
  await app.tab(tab).click();
  await app.capture();
  await app.solve();
  await app.accept();
}

test('the package has its fuses, icon, desktop entry and command line, and does the main job offline', async ({
  app,
}) => {
  const { EnableNodeCliInspectArguments, EnableNodeOptionsEnvironmentVariable, GrantFileProtocolExtraPrivileges } =
    FuseV1Options;
  for (const fuse of [
    EnableNodeCliInspectArguments,
    EnableNodeOptionsEnvironmentVariable,
    GrantFileProtocolExtraPrivileges,
  ] as const) {
    expect(fuses[fuse], FuseV1Options[fuse]).toBe(FUSE_OFF);
  }
  const entry = readFileSync(join(ROOT, 'usr/share/applications/boresight-desktop.desktop'), 'utf8');
  expect(entry).toContain('Exec=/opt/Boresight/boresight-desktop %U');
  const icon = /^Icon=(.*)$/m.exec(entry)![1];
  expect(existsSync(join(ROOT, `usr/share/icons/hicolor/512x512/apps/${icon}.png`))).toBe(true);
  expect(spawnSync(READ_ONLY, ['touch', join(dirname(BINARY), 'probe')]).status).not.toBe(0);
  expect(await app.electron.evaluate(({ app }) => app.isPackaged)).toBe(true);

  await app.press('Try the demo robot');
  await app.press('Calibrate lidars');
  await app.useFirst(0.5);
  await calibrate(app, 'Lidars');
  await calibrate(app, 'Floor');
  const bundle = join(app.home, 'bundle.zip');
  await app.tab('Export').click();
  await app.willChoose(bundle);
  await app.press('Save bundle');
  await expect(app.page.getByRole('status').filter({ hasText: 'bundle.zip' })).toBeVisible();

  expect(command('verify', bundle)).toContain('bundle.zip');
  const capture = join(app.placedProject, 'captures/0001-align.mcap');
  expect(JSON.parse(command('align', capture, '--json')).transforms).toHaveLength(1);
});

test('the package calibrates a live robot', async ({ app, world }) => {
  const project = join(app.home, 'live.boresight');
  await world.simulate('--homed', '--columns', '200');
  await app.willChoose(project);
  await app.press('New project');
  await connect(app, world);
  await app.drawn();
  await calibrate(app, 'Lidars');
  expect(newestResult(project)).toMatchObject({ simulated: true, transforms: [{ child: 'lidar_right_link' }] });
});
