import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Project } from '../../src/main/project/project';
import { createDemo } from '../../src/main/sources/simulator/demo';
import { applyStep } from '../../src/shared/pose';
import { DEGREE, ZERO } from '../../src/shared/vector';
import { boresight } from '../support/cli';
import { temporaryFolders } from '../support/folders';
import { acceptAlignment, LEFT, madeUpResult, RIGHT } from '../support/results';
import { lacksRos } from '../support/ros';
import { newWorld } from './world';

const newFolder = temporaryFolders();

describe.skipIf(lacksRos('The live drift check'))('boresight check --live', () => {
  it('finds that the lidars are 1° from the accepted pose', async () => {
    const [world, folder] = [newWorld(), join(newFolder(), 'robot.boresight')];
    const accepted = applyStep(createDemo({ seed: 1 }).truth[0].pose, { translation: ZERO, rotation: [DEGREE, 0, 0] });
    const sensors = [
      { topic: '/lidar_points_left', frame: LEFT },
      { topic: '/lidar_points_right', frame: RIGHT },
    ];
    const project = await Project.create(folder, 'robot');
    await acceptAlignment(project, madeUpResult('align', LEFT, RIGHT, accepted, { sensors }));
    await project.close();
    await world.simulate('--homed', '--seed', '1', '--columns', '200');

    const { status, stdout, stderr } = await boresight('check', folder, '--live', '--json', ...world.flags);
    expect(status, stderr).toBe(1);
    const report = JSON.parse(stdout);
    expect(report).toMatchObject({ state: 'moved', simulated: true, moved: [{ candidates: [RIGHT, LEFT] }] });
    expect(report.moved[0].angleRad / DEGREE).toBeCloseTo(1, 0);
  });
});
