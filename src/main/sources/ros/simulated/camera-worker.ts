// Renders the demo arm's images, which would otherwise hold up its joint states.
import { parentPort, workerData } from 'node:worker_threads';
import type { JointValues } from '../../../robot/kinematics';
import { createArm, type ArmOptions } from '../../simulator/arm/arm';

const arm = createArm(workerData as ArmOptions);

parentPort?.on('message', async ([joints, approach]: JointValues[]) =>
  parentPort?.postMessage(await arm.photograph(joints, approach)),
);
