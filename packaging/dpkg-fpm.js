#!/usr/bin/env node
// Takes the arguments that electron-builder gives fpm, and makes the package with dpkg-deb. fpm would be downloaded.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function readArguments(words) {
  const options = new Map();
  const files = [];
  while (words.length > 0) {
    const word = words.shift();
    if (!word.startsWith('-')) files.push(/^(.*)=(\/.*)$/.exec(word).slice(1));
    else if (!['--force', '--debug'].includes(word)) options.set(word, [...(options.get(word) ?? []), words.shift()]);
  }
  return { option: (name) => options.get(name)?.join(', '), files };
}

const run = (command, ...words) => execFileSync(command, words, { encoding: 'utf8' });
const { option, files } = readArguments(process.argv.slice(2));
const root = mkdtempSync(`${option('--package')}.`);
try {
  for (const [from, to] of files) {
    mkdirSync(dirname(join(root, to)), { recursive: true });
    run('cp', '-RT', from, join(root, to));
  }
  const control = {
    Package: option('--name'),
    Version: option('--version'),
    Architecture: option('--architecture'),
    Maintainer: option('--maintainer'),
    'Installed-Size': parseInt(run('du', '-sk', root)),
    Depends: option('-d'),
    Recommends: option('--deb-recommends'),
    Section: option('--category'),
    Priority: option('--deb-priority'),
    Description: option('--description'),
  };
  const lines = Object.entries(control).flatMap(([key, value]) => (value ? `${key}: ${value}\n` : []));
  mkdirSync(join(root, 'DEBIAN'));
  writeFileSync(join(root, 'DEBIAN/control'), lines.join(''));
  for (const [name, flag] of Object.entries({ postinst: '--after-install', postrm: '--after-remove' })) {
    copyFileSync(option(flag), join(root, 'DEBIAN', name));
    chmodSync(join(root, 'DEBIAN', name), 0o755);
  }
  run('chmod', '-R', 'u=rwX,go=rX', root);
  const compression = process.env.BORESIGHT_DEB_COMPRESSION ?? option('--deb-compression');
  run('dpkg-deb', '--root-owner-group', `-Z${compression}`, '--build', root, option('--package'));
} finally {
  rmSync(root, { recursive: true, force: true });
}
