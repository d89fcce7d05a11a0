import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, expect, it } from 'vitest';
import { parse } from 'yaml';
import { sha256 } from '../../../src/main/project/files';
import { Project } from '../../../src/main/project/project';
import { Random } from '../../../src/main/numerics/random';
import { bundled } from '../../support/bundled.js';
import { temporaryFolders } from '../../support/folders';
import { acceptAlignment } from '../../support/results';

const RECORDING = join(import.meta.dirname, '../../fixtures/format-1.boresight/captures/0001-align.mcap');
const newFolder = temporaryFolders();
let writer: string;
beforeAll(async () => void (writer = await bundled(join(import.meta.dirname, 'busy-writer.ts'))));

/** Gives the lines that the writer printed. The delay counts from the end of its first round, which mostly loads code. */
async function killDuring(step: string, paths: string[], delayMs: number) {
  const child = spawn(process.execPath, [writer, ...paths, step], { stdio: ['ignore', 'pipe', 'inherit'] });
  let printed = '';
  let timer: NodeJS.Timeout | undefined;
  child.stdout.setEncoding('utf8').on('data', (text) => {
    printed += text;
    if (printed.includes('round')) timer ??= setTimeout(() => child.kill('SIGKILL'), delayMs);
  });
  expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
  return printed.split('\n').map((line) => line.split(' '));
}

function expectWholeExports(bundle: string, fleetFolder: string) {
  const files = unzipSync(readFileSync(bundle));
  const manifest = JSON.parse(Buffer.from(files['manifest.json']).toString());
  for (const { path, sha256: hash } of manifest.files) expect(sha256(files[path])).toBe(hash);
  const written = readdirSync(fleetFolder, { recursive: true }).map(String);
  const path = written.find((name) => name.endsWith('dual_lidar_calibration.yaml'))!;
  expect(parse(readFileSync(join(fleetFolder, path), 'utf8'))).toHaveProperty('right_to_left_transform');
}

it.each([
  ['capture', 60],
  ['save', 100],
  ['export', 40],
])(
  'a project opens with all that it was told to keep after a kill during %s, %i times',
  async (step, kills) => {
    const root = newFolder();
    const [folder, bundle, fleetFolder] = ['robot.boresight', 'bundle.zip', 'fleet'].map((name) => join(root, name));
    mkdirSync(fleetFolder);
    const first = await Project.create(folder, 'robot');
    const kept = { accepted: [(await acceptAlignment(first)).id], captured: [] as string[] };
    await first.close();
    const random = new Random(10);

    for (let kill = 0; kill < kills; kill++) {
      const lines = await killDuring(step, [folder, RECORDING, bundle, fleetFolder], random.uniform(0, 50));
      for (const [word, id] of lines) kept[word]?.push(id);

      const project = await Project.open(folder);
      const { warnings, captures } = project.state();
      const { accepted } = JSON.parse(readFileSync(join(folder, 'project.json'), 'utf8')).calibrations.align;
      expect(warnings).toEqual([]);
      expect(accepted).toEqual(expect.arrayContaining(kept.accepted));
      for (const id of accepted) expect(project.result(id).transforms).toHaveLength(1);
      expect(captures.map(({ id }) => id)).toEqual(expect.arrayContaining(kept.captured));
      for (const capture of captures)
        expect(sha256(readFileSync(project.capturePath(capture.id)))).toBe(capture.sha256);
      if (step === 'export') expectWholeExports(bundle, fleetFolder);

      // A short history keeps the test quick.
      for (const { id } of captures.slice(0, -1)) await project.removeCapture(id);
      for (const id of accepted.slice(1).reverse()) await project.undo('align').then(() => project.discard(id));
      Object.assign(kept, { accepted: accepted.slice(0, 1), captured: captures.slice(-1).map(({ id }) => id) });
      await project.close();
      expect(readdirSync(folder, { recursive: true }).filter((name) => /(^|\/)\./.test(String(name)))).toEqual([]);
    }
  },
  600_000,
);
