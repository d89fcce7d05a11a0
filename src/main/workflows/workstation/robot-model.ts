import type { Snapshot } from '../../../shared/ipc/source';
import type { RobotModel } from '../../../shared/robot/posed';
import { runTask } from '../run-task';
import type { FilterRequest } from '../self-filter/write';
import { descriptionOf } from '../steps';
import type { Workstation } from './workstation';

const ATTEMPTS = 5;

/** The open source at its start. A snapshot gives way to any newer one, such as playback's, so it may take several. */
export async function lookAtSource(
  workstation: Workstation,
  filterRequest?: FilterRequest,
): Promise<Snapshot | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS && workstation.state().source; attempt++) {
    const snapshot = await workstation.snapshot({ timeS: 0, pointBudget: 1, filterRequest });
    if (snapshot) return snapshot;
  }
  return undefined;
}

/** The project's own description of its robot, or else the open source's. */
export async function robotModelOf(workstation: Workstation): Promise<RobotModel | undefined> {
  const description = await descriptionOf(workstation.project);
  if (description) return runTask({ name: 'robotModel', input: description }, {});
  return workstation.state().source?.hasDescription ? (await lookAtSource(workstation))?.posed?.model : undefined;
}
