import { onTestFinished } from 'vitest';
import { eventually, RosWorld } from '../support/ros';

/** Call inside a test. Everything started on it ends with the test. */
export function newWorld(setup?: string) {
  const world = new RosWorld(setup);
  onTestFinished(() => world.close(), 60_000);
  return world;
}

/** Boresight, connected to a simulated Stretch that has reported its state. */
export async function withStretch(world: RosWorld, ...flags: string[]) {
  const [simulator, live] = await Promise.all([world.simulate(...flags), world.connect()]);
  await eventually(() => !live.driver.hindrance({ toHome: true }));
  return { simulator, live, link: live.link, source: live.source, driver: live.driver };
}

/** The operator's answer to every question. */
export const agree = async () => undefined;
