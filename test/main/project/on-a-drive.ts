// Runs in a mount namespace of its own, where it can fill, protect and pull a real drive. Prints what each attempt gave.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project } from '../../../src/main/project/project';
import { exportProject } from '../../../src/main/workflows/export';
import { captureTake } from '../../../src/main/workflows/steps';
import { acceptAlignment, madeUpAlignment } from '../../support/results';

const [scenario, root, recording] = process.argv.slice(2);
const [drive, medium] = [join(root, 'drive'), join(root, 'medium')];
const folder = join(drive, 'robot.boresight');
const mount = (...words: string[]) => execFileSync('mount', words);
const outcome = (work: Promise<unknown>) =>
  work.then(
    () => 'done',
    (error) => `${error.name}: ${error.message.replaceAll(root, '')}`,
  );
const capture = (project: Project) =>
  captureTake(project, 'align', { source: { kind: 'recording', path: recording } }, { inline: true });
const exportTo = (project: Project, where: string) =>
  exportProject(project, { kind: 'bundle', path: join(where, 'bundle.zip') });

async function full(project: Project) {
  const filler = join(drive, 'filler');
  try {
    writeFileSync(filler, Buffer.alloc(2e6));
  } catch {
    // That was the aim.
  }
  const exported = await outcome(exportTo(project, drive));
  // Room for the start of a file, but not for all of it.
  truncateSync(filler, statSync(filler).size - 8192);
  const attempts = {
    exported,
    captured: await outcome(capture(project)),
    renamed: await outcome(project.rename('x'.repeat(20_000))),
    solved: await outcome(project.addResult(madeUpAlignment({ metrics: { note: 'x'.repeat(20_000) } }))),
  };
  rmSync(filler);
  return { ...attempts, later: await outcome(capture(project)) };
}

async function readOnly(project: Project) {
  await project.close();
  mount('-o', 'remount,bind,ro', drive);
  const viewer = await Project.open(folder, { readOnly: 'if-need-be' });
  return {
    opened: await outcome(Project.open(folder)),
    warned: viewer.state().warnings.join().replace(root, ''),
    renamed: await outcome(viewer.rename('other')),
    exported: await outcome(exportTo(viewer, root)),
  };
}

async function removed(project: Project) {
  const captured = await outcome(
    project.addCapture(async (path) => {
      execFileSync('umount', [drive]);
      return writeFileSync(path, 'scans') as never;
    }),
  );
  const saved = await outcome(acceptAlignment(project));
  const leftBehind = readdirSync(drive);
  mount('--bind', medium, drive);
  return { captured, saved, leftBehind, later: await outcome(capture(project)) };
}

for (const path of [drive, medium]) mkdirSync(path);
mount('-t', 'tmpfs', '-o', 'size=1m', 'tmpfs', medium);
mount('--bind', medium, drive);
const project = await Project.create(folder, 'robot');
await acceptAlignment(project);
const attempts = await { full, readOnly, removed }[scenario]!(project);
await project.close();
const { robotName, calibrations, warnings } = (await Project.open(folder, { readOnly: true })).state();
const results = calibrations.align.results.map(({ id }) => id);
const after = { robotName, results, current: calibrations.align.current?.id, warnings, drive: readdirSync(drive) };
console.log(JSON.stringify({ ...attempts, after }));
