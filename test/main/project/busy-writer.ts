// Captures, saves and exports until it is killed or fails, and prints each step as it starts or is done.
import { writeSync } from 'node:fs';
import { Project } from '../../../src/main/project/project';
import { exportProject } from '../../../src/main/workflows/export';
import { captureTake } from '../../../src/main/workflows/steps';
import { acceptAlignment } from '../../support/results';

const [folder, recording, bundle, fleetFolder] = process.argv.slice(2);
const say = (line: string) => writeSync(1, `${line}\n`);

const STEPS = {
  async capture(project: Project) {
    const { id } = await captureTake(
      project,
      'align',
      { source: { kind: 'recording', path: recording } },
      { inline: true },
    );
    say(`captured ${id}`);
  },
  async save(project: Project) {
    say(`accepted ${(await acceptAlignment(project)).id}`);
  },
  async export(project: Project) {
    await exportProject(project, { kind: 'bundle', path: bundle }, { allowStale: true });
    await exportProject(project, { kind: 'fleet', folder: fleetFolder }, { allowStale: true });
  },
};

const step = STEPS[process.argv[6]];
const project = await Project.open(folder);
for (;;) {
  await step(project);
  say('round');
}
