import type { RobotModel } from '../../../shared/robot/posed';
import { runTask } from '../run-task';
import { descriptionOf } from '../steps';
import type { Workstation } from './workstation';

/** The project's own description of its robot, or else the open source's. */
export async function robotModelOf(workstation: Workstation): Promise<RobotModel | undefined> {
  const description = await descriptionOf(workstation.project);
  if (description) return runTask({ name: 'robotModel', input: description }, {});
  // A snapshot gives way to any newer one, such as those of playback.
  for (let attempt = 0; attempt < 5 && workstation.state().source?.hasDescription; attempt++) {
    const snapshot = await workstation.snapshot({ timeS: 0, pointBudget: 1 });
    if (snapshot) return snapshot.posed?.model;
  }
  return undefined;
}
