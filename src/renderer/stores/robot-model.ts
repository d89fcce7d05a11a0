import { reactive, type Ref } from 'vue';
import type { RobotModel } from '../../shared/robot/posed';
import { call } from '../bridge';
import { useLatest } from './latest';
import { useSession } from './session';
import { useWorkstation } from './workstation';

/** The project's own description of its robot, or else the open source's. */
export function useRobotModel(): Ref<RobotModel | undefined> {
  const workstation = useWorkstation();
  const key = (): string =>
    [workstation.project?.hasUrdf, workstation.source?.serial, workstation.source?.hasDescription].join();
  return useSession().keep('robot-model', () => useLatest(key, () => call('source.robotModel')));
}

/** Where the user's sliders hold the joints that nothing reports. Every view shares them. */
export function useAssumedJoints(): { joints: Record<string, number> } {
  return useSession().keep('assumed-joints', () => reactive({ joints: {} }));
}
