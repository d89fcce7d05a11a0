import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../../shared/errors';
import type { RosLink } from '../link';
import { trajectoryActions } from '../robot/profiles';

/** Time to hear of a robot that is already on the domain. */
const LISTEN_MS = 2000;
/** Long enough for a second simulation to notice this one, and leave. */
const LINGER_MS = 4000;

const hasOtherRobot = ({ graph }: RosLink): boolean =>
  trajectoryActions(graph).length > 0 || graph.nodes.some((name) => /\/(stretch_driver|demo_arm)$/.test(name));

/**
 * A real robot on the same domain would get the commands that were meant for the simulated one. Closes the link and
 * rejects if there is one. What is returned aborts if one is switched on, or discovered, later.
 */
export async function requireAlone(link: RosLink): Promise<AbortSignal> {
  const refusal = new InputError(`A robot is already on domain ${link.target.domainId}. Simulate on another domain.`);
  await sleep(LISTEN_MS);
  if (hasOtherRobot(link)) {
    await link.close();
    throw refusal;
  }
  const controller = new AbortController();
  const confirm = (): unknown => hasOtherRobot(link) && controller.abort(refusal);
  link.on('graph', () => hasOtherRobot(link) && setTimeout(confirm, LINGER_MS).unref());
  return controller.signal;
}
